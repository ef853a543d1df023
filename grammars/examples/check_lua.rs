//! Checks the syntax of Lua files, and prints a line for each.
//!
//! `cargo run -p lalr-grammars --features lua --example check_lua -- *.lua`

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use lalr_grammars::lua;

fn check(path: &Path) -> Result<(), Box<dyn Error>> {
    let text = std::fs::read(path)?;
    lua::parse(&text).map_err(|error| {
        let line = text[..error.span().start].split(|&byte| byte == b'\n').count();
        format!("line {line}: {error}")
    })?;
    Ok(())
}

fn main() -> ExitCode {
    let mut status = ExitCode::SUCCESS;
    for path in std::env::args_os().skip(1).map(PathBuf::from) {
        match check(&path) {
            Ok(()) => println!("{}: ok", path.display()),
            Err(error) => {
                println!("{}: {error}", path.display());
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

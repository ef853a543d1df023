//! Generates CALC as the variable `PARSER` says, or chooses the parser by hand.

use std::fs;
use std::path::PathBuf;

use lalr_build::{Algorithm, Config, Layout};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=PARSER\ncargo::rustc-check-cfg=cfg(by_hand, exact)");
    let (mut config, mut grammar) = (Config::new(), PathBuf::from("../../bench/grammars/calc.y"));
    match std::env::var("PARSER").unwrap_or_default().as_str() {
        "by hand" => println!("cargo::rustc-cfg=by_hand"),
        "compact, exact errors" => {
            println!("cargo::rustc-cfg=exact\ncargo::rerun-if-changed={}", grammar.display());
            let text = fs::read_to_string(&grammar)?;
            grammar = PathBuf::from(std::env::var("OUT_DIR")?).join("calc.y");
            fs::write(&grammar, text.replace("%define parse.error simple", ""))?;
        }
        "plain" => _ = config.layout(Layout::Plain),
        "fast" => _ = config.layout(Layout::Fast),
        "ll1" => _ = config.algorithm(Algorithm::Ll1),
        "descent" => _ = config.algorithm(Algorithm::Descent),
        _ => {}
    }
    Ok(config.compile(grammar)?)
}

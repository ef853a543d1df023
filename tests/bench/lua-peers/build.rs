//! Runs Flex, Bison, and LALRPOP in both of its modes.

use std::error::Error;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

fn read(path: &str) -> std::io::Result<String> {
    println!("cargo::rerun-if-changed={path}");
    fs::read_to_string(path)
}

fn main() -> Result<(), Box<dyn Error>> {
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let ours = read("../../../grammars/lua.y")?;
    let (_, tree) = ours.rsplit_once("\n%%\n").ok_or("lua.y has no `%%`")?;
    fs::write(out.join("tree.rs"), tree)?;
    fs::write(out.join("lua.y"), read("lua.bison")?)?;
    fs::write(out.join("lua.l"), read("lua.flex")?)?;
    for (program, options) in
        [("bison", "-Werror -d -o lua_bison.c lua.y"), ("flex", "-Cf -o lua_flex.c lua.l")]
    {
        let status = Command::new(program).args(options.split(' ')).current_dir(&out).status();
        if !status.map_err(|cause| format!("cannot run {program}: {cause}"))?.success() {
            return Err(format!("{program} failed").into());
        }
    }
    let sources = ["lua_bison.c", "lua_flex.c"].map(|name| out.join(name));
    cc::Build::new().files(sources).opt_level(2).warnings(false).try_compile("lua")?;

    let grammar = read("lua.lalrpop")?;
    for mode in ["table_driven", "recursive_ascent"] {
        let path = out.join(format!("{mode}.lalrpop"));
        fs::write(&path, grammar.replace("\ngrammar<", &format!("\n#[{mode}]\ngrammar<")))?;
        lalrpop::Configuration::new().set_out_dir(&out).process_file(path)?;
    }
    Ok(())
}

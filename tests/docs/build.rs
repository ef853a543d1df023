//! Generates each `yacc` and `bnf` block of the pages. One marked `yacc NAME.y` becomes the module
//! `NAME`, for the examples beside it. A grammar may fail only with an error that its page shows.

use std::error::Error;
use std::fs;
use std::path::{Path, PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    println!("cargo::rerun-if-changed=../../docs\ncargo::rerun-if-changed=../../README.md");
    let mut pages: Vec<PathBuf> =
        fs::read_dir(root.join("docs"))?.flatten().map(|entry| entry.path()).collect();
    pages.retain(|path| path.extension().is_some_and(|end| end == "md"));
    pages.push(root.join("README.md"));

    let (mut items, mut faults) = (String::new(), String::new());
    for path in pages {
        let page = fs::read_to_string(&path)?;
        let title = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        items +=
            &format!("#[cfg(doctest)]\n#[doc = include_str!({path:?})]\nmod {title}_page {{}}\n");
        for (number, block) in page.split("\n```").skip(1).step_by(2).enumerate() {
            let (fence, text) = block.split_once('\n').unwrap_or_default();
            let name = match fence.split_once(' ') {
                Some((_, name)) => name.to_owned(),
                None if fence == "yacc" => format!("{title}_{number}.y"),
                None if fence == "bnf" => format!("{title}_{number}.bnf"),
                None => continue,
            };
            let include = format!(
                "lalr_rt::include_parser!(mod {});\n",
                name.split('.').next().unwrap_or_default()
            );
            match generate(&out.join(&name), text)? {
                // The example compiles it, beside the types that it may need.
                Ok(()) if page.contains(&include) => {}
                Ok(()) => items += &include,
                Err(error) if is_shown(&error.to_string(), &page) => {}
                Err(error) => faults += &format!("{}: {error}\n\n", path.display()),
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
    Ok(fs::write(out.join("pages.rs"), items)?)
}

fn generate(path: &Path, text: &str) -> std::io::Result<lalr_build::Result<()>> {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        fs::write(path, text)?;
        // Cargo would run this script again for a file that is newer than its start.
        fs::File::options().write(true).open(path)?.set_modified(std::time::UNIX_EPOCH)?;
    }
    let mut config = lalr_build::Config::new();
    if path.extension().is_some_and(|end| end == "bnf") {
        // Textbooks' lists recurse on the right, which would warn in every build.
        config.stack(lalr_build::Stack::Heap);
    }
    Ok(config.compile(path))
}

fn is_shown(error: &str, page: &str) -> bool {
    error
        .lines()
        .find(|line| line.starts_with("error: "))
        .is_some_and(|headline| page.contains(headline))
}

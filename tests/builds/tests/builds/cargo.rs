//! Real runs of Cargo on scratch crates. Their `build.rs` runs the build script that is already
//! compiled, so only `lalr-rt` is compiled again. `.ci/checks/fixture.sh` has a true `build.rs`.

use std::path::Path;
use std::process::Command;

use crate::limits::numbered;
use crate::package::{BUILD_SCRIPT, Package};

fn scratch_crate(name: &str, grammars: &[String], metadata: &str) -> Package {
    let package = Package::new(name);
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../lalr-rt");
    let manifest = format!(
        "[package]\nname = {name:?}\nedition = \"2021\"\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\nlalr-rt = {{ path = {runtime:?} }}\n{metadata}"
    );
    package.write("Cargo.toml", manifest);
    let run = format!("std::process::Command::new({BUILD_SCRIPT:?}).args({grammars:?}).status()");
    package.write("build.rs", format!("fn main() {{ assert!({run}.unwrap().success()); }}"));
    package
}

/// What the program printed, and what Cargo said.
fn cargo_run(package: &Package) -> (String, String) {
    let output = Command::new(env!("CARGO"))
        .args(["run", "--offline", "--verbose", "--color=never"])
        .current_dir(&package.root)
        .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("target"))
        .output()
        .unwrap();
    (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap())
}

#[test]
fn cargo_follows_a_grammar_as_it_is_edited() {
    let package = scratch_crate("edited", &["my sums.y".to_owned()], "");
    let main = "fn main() { print!(\"{:?}\", my_sums::parse(\"a\")); }";
    package.write("src/main.rs", format!("lalr_rt::include_parser!(mod my_sums);\n{main}"));
    let edit = |rules: &str| {
        package.write("my sums.y", format!("%type <u8> sum\n%%\n{rules}"));
        cargo_run(&package)
    };
    let (_, said) = edit("sum : missing ;");
    assert!(said.contains("error: `missing` is not defined"), "{said}");

    let (printed, said) = edit("sum : 'a' { 1 } ;\nspare : 'b' ;");
    assert_eq!(printed, "Ok(1)", "{said}");
    assert!(said.contains("`spare` cannot be reached"), "{said}");

    let (_, said) = cargo_run(&package);
    assert!(said.contains("Fresh edited") && !said.contains("Compiling"), "{said}");

    let (_, said) = edit("sum : 'a' {\n    \"one\"\n} ;");
    assert!(said.contains("mismatched types") && said.contains("\"one\" // my sums.y:4"), "{said}");

    let (printed, said) = edit("sum : 'a' { 2 } ;");
    assert_eq!(printed, "Ok(2)", "{said}");

    let manifest = std::fs::read_to_string(package.root.join("Cargo.toml")).unwrap();
    package.write("Cargo.toml", manifest + "[package.metadata.lalr]\nmax-table-bytes = 1");
    let (_, said) = cargo_run(&package);
    assert!(said.contains("but `max-table-bytes` is 1"), "{said}");
}

#[test]
fn a_parameter_that_cannot_be_copied_gets_one_error_that_points_into_the_grammar() {
    let package = scratch_crate("uncopied", &["names.y".to_owned()], "");
    let rules = "s : t t { name.len(); } | 'b' { name.len(); } ;\nt : 'a' { name.len(); } ;";
    package.write("src/main.rs", "lalr_rt::include_parser!(mod names);\nfn main() {}");
    for mode in ["", "mut"] {
        package.write(
            "names.y",
            format!("%inline t\n%parse-param {{ {mode} name: String }}\n%%\n{rules}"),
        );
        let (_, said) = cargo_run(&package);
        assert!(said.contains("due to 1 previous error"), "{said}");
        assert!(
            said.contains("must be `Copy` or a reference") && said.contains("// names.y:2"),
            "{said}"
        );
    }
}

/// Each case is a grammar, and a block of Rust that checks its `parse`.
fn check_on_layouts(name: &str, cases: &[(String, String)]) {
    let (mut files, mut metadata, mut main) = (Vec::new(), String::new(), String::new());
    let all = || {
        cases.iter().flat_map(|case| ["plain", "compact", "fast"].map(move |layout| (case, layout)))
    };
    for (at, ((_, check), layout)) in all().enumerate() {
        files.push(format!("g{at}.y"));
        metadata += &format!("[package.metadata.lalr.grammars.\"g{at}.y\"]\nlayout = {layout:?}\n");
        main += &format!("{{ lalr_rt::include_parser!(mod g{at}); use g{at}::parse; {check} }}\n");
    }
    let package = scratch_crate(name, &files, &metadata);
    all().zip(&files).for_each(|(((grammar, _), _), file)| package.write(file, grammar));
    package.write("src/main.rs", format!("fn main() {{\n{main}print!(\"right\");\n}}"));
    let (printed, said) = cargo_run(&package);
    assert_eq!(printed, "right", "{said}");
}

/// `count` tokens, and about as many states, rules and entries. The last rule is `count` long.
fn of_width(count: usize) -> (String, String) {
    let (words, long) = (numbered("\"k#\" { # } | ", count), "\"x\" ".repeat(count));
    let check = format!(
        "for at in 0..{count} {{ assert_eq!(parse(&format!(\"k{{at}}\")), Ok(at)); }}
         assert_eq!(parse(&\"x\".repeat({count})), Ok(0));
         assert_eq!(parse(\"k0k1\").unwrap_err().span(), 2..4);
         assert_eq!(parse(\"\").unwrap_err().to_string().matches('\"').count(), 2 * {count} + 2);"
    );
    (format!("%type <u32> s\n%%\ns : {words}{long}{{ 0 }} ;"), check)
}

/// Only its states and entries are about `count`.
fn of_length(count: usize) -> (String, String) {
    let check = format!(
        "for at in {count} - 2..{count} + 2 {{ assert_eq!(parse(&\"x\".repeat(at)).is_ok(), at == {count}); }}"
    );
    (format!("%%\ns : {} ;", "'x' ".repeat(count)), check)
}

#[test]
fn parsing_stays_right_where_a_width_changes() {
    let cases: Vec<_> =
        (125..=130).chain(253..=258).flat_map(|n| [of_width(n), of_length(n)]).collect();
    check_on_layouts("widths", &cases);
}

/// In `plain`, each of 270 states has an entry for each of 270 tokens.
#[test]
fn parsing_stays_right_past_65535_entries() {
    let grammar = format!(
        "%%\ns : {}'.' ;\nt : {}'.' ;",
        numbered("\"k#\" t | ", 270),
        numbered("\"k#\" | ", 270)
    );
    let check = "for a in 0..270 { for b in [0, a, 269] { assert_eq!(parse(&format!(\"k{a}k{b}\")), Ok(())); } }
                 assert_eq!(parse(\"k269k269k1\").unwrap_err().span(), 8..10);";
    check_on_layouts("entries", &[(grammar, check.to_owned())]);
}

/// Also with the oldest `rust-version` of its edition, to which `cargo::` is unknown.
#[test]
fn a_grammar_that_the_script_writes_leaves_the_crate_fresh() {
    let package = scratch_crate("written", &[], "");
    let manifest = std::fs::read_to_string(package.root.join("Cargo.toml")).unwrap();
    package
        .write("Cargo.toml", manifest.replace("[workspace]", "rust-version = '1.56'\n[workspace]"));
    let script = format!(
        "let path = std::env::var(\"OUT_DIR\").unwrap() + \"/made.y\";
         std::fs::write(&path, \"%%\\ns : 'a' ; spare : ;\").unwrap();
         assert!(std::process::Command::new({BUILD_SCRIPT:?}).arg(path).status().unwrap().success());"
    );
    package.write("build.rs", format!("fn main() {{ {script} }}"));
    let module = "include_str!(concat!(env!(\"OUT_DIR\"), \"/made.rs\"))";
    package.write("src/main.rs", format!("fn main() {{ print!(\"{{}}\", {module}); }}"));

    let (printed, said) = cargo_run(&package);
    assert!(said.contains("`spare` cannot be reached"), "{said}");
    assert!(printed.lines().next().unwrap().ends_with(" from $OUT_DIR/made.y."), "{printed}");
    let (_, said) = cargo_run(&package);
    assert!(said.contains("Fresh written") && !said.contains("Compiling"), "{said}");
}

#[test]
fn a_packaged_crate_may_lack_a_grammar_that_has_options() {
    let package = Package::new("excluding");
    let manifest = "[package]\nname = 'excluding'\nversion = '1.0.0'\nexclude = ['test.y', 'out']\n\
                    [package.metadata.lalr.grammars]\n'test.y' = { layout = 'fast' }\n[workspace]";
    for (path, text) in [("Cargo.toml", manifest), ("src/lib.rs", ""), ("test.y", "")] {
        package.write(path, text);
    }
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["package", "--offline", "--allow-dirty", "--target-dir", "out"]);
    let run = package.run(&mut cargo);
    assert!(run.succeeded, "{run:?}");

    let unpacked = Package { root: package.root.join("out/package/excluding-1.0.0") };
    unpacked.write("out/empty", "");
    assert!(!unpacked.root.join("test.y").exists());
    assert_eq!(unpacked.generate("%%\ns : 'a' ;").err(), None);
    // In a checkout, the name is more likely a slip.
    unpacked.write("Cargo.toml", manifest);
    assert!(unpacked.generate("%%\ns : 'a' ;").unwrap_err().contains("has no file `test.y`"));
}

#[cfg(unix)]
#[test]
fn the_tutorials_first_step_works_with_no_registry() {
    let checkout = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").canonicalize().unwrap();
    let commands = include_str!("../../../../docs/tutorial.md").split("```").nth(1).unwrap();
    // Within the checkout, `cargo new` would join its workspace.
    let folder = std::env::temp_dir().join(format!("lalr-tutorial-{}", std::process::id()));
    std::fs::create_dir(&folder).unwrap();
    std::os::unix::fs::symlink(checkout, folder.join("lalr")).unwrap();
    let script = format!("{}cargo tree --depth 1", commands.strip_prefix("sh").unwrap());
    let mut shell = Command::new("sh");
    shell.args(["-ec", &script]).current_dir(&folder).env("CARGO_NET_OFFLINE", "true");
    let output = shell.output().unwrap();
    std::fs::remove_dir_all(folder).unwrap();
    let tree = String::from_utf8_lossy(&output.stdout);
    assert!(tree.contains("lalr-rt v") && tree.contains("lalr-build v"), "{output:?}");
}

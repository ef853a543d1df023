//! Paths, Cargo's directives, and the writing of the module.

use std::fs;
use std::process::Command;

use pretty_assertions::assert_eq;

use crate::package::{BUILD_SCRIPT, Package};

const GRAMMAR: &str = include_str!("../../../grammars/counted.y");

#[test]
fn the_module_is_the_same_in_any_folder_and_for_any_target() {
    let [here, there] = ["same", "same but élsewhere"].map(Package::new);
    let module = here.generate(GRAMMAR).unwrap();
    there.write("grammar.y", GRAMMAR);
    let mut script = Command::new(BUILD_SCRIPT);
    script.env("CARGO_CFG_TARGET_POINTER_WIDTH", "16").env("CARGO_CFG_TARGET_ENDIAN", "big");
    there.run(script.arg(there.root.join("grammar.y")));
    assert_eq!(fs::read_to_string(there.root.join("out/grammar.rs")).unwrap(), module);
}

#[test]
fn every_spelling_of_a_path_gives_the_same_module() {
    let package = Package::new("spellings");
    package.write("src/grammar.y", GRAMMAR);
    let absolute = package.root.join("src").join("grammar.y");
    for path in ["src/grammar.y", r"src\grammar.y", "./src//grammar.y", absolute.to_str().unwrap()]
    {
        assert!(package.build(&[path]).succeeded, "{path}");
        let module = fs::read_to_string(package.root.join("out/grammar.rs")).unwrap();
        assert!(module.lines().next().unwrap().ends_with(" from src/grammar.y."), "{path}");
    }
}

#[test]
fn a_member_refuses_options_in_the_metadata_of_its_own_workspace() {
    let (root, member) = (Package::new("workspace"), Package::new("workspace/crates/member"));
    root.write("Cargo.toml", "[workspace.metadata.lalr]\nlayout = 'fast'\n");
    let error = member.generate(GRAMMAR).unwrap_err();
    assert!(error.contains("do not inherit") && error.contains("../../Cargo.toml:1:1"), "{error}");
    member.write("Cargo.toml", "[package]\n[workspace]\n");
    assert!(member.generate(GRAMMAR).is_ok());
}

#[test]
fn a_workspace_has_no_say_in_a_crate_that_it_excludes() {
    let (root, inner) = (Package::new("excluder"), Package::new("excluder/vendor/inner"));
    let is_built = |keys: &str| {
        root.write("Cargo.toml", format!("[workspace]\n{keys}\nmetadata.lalr.layout = 'fast'"));
        inner.generate(GRAMMAR).is_ok()
    };
    assert!(is_built("exclude = ['./vendor']"));
    assert!(!is_built("exclude = ['vend']"));
    assert!(!is_built("exclude = ['vendor']\nmembers = ['vendor/inner']"));
}

#[test]
fn a_build_needs_no_manifest() {
    let package = Package::new("no manifest");
    let with_manifest = package.generate(GRAMMAR).unwrap();
    fs::remove_file(package.root.join("Cargo.toml")).unwrap();
    assert_eq!(package.generate(GRAMMAR), Ok(with_manifest));
    assert!(!package.build(&["grammar.y"]).directives.contains("Cargo.toml"));
}

#[test]
fn outside_a_build_script_the_error_says_what_to_do() {
    let output = Command::new(BUILD_SCRIPT).arg("a.y").env_remove("OUT_DIR").output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert!(errors.contains("is not set") && errors.contains("from `build.rs`"), "{errors}");
}

#[test]
fn an_unchanged_module_is_not_written_again() {
    let package = Package::new("unchanged");
    let written = || {
        package.generate(GRAMMAR).unwrap();
        package.root.join("out/grammar.rs").metadata().unwrap().modified().unwrap()
    };
    assert_eq!(written(), written());
}

#[test]
fn any_path_gives_a_modules_name() {
    let package = Package::new("paths");
    for path in ["my-grammar.y", "with blanks/größe 2.y", "src/back.y", "3d.v2.y"] {
        package.write(path, GRAMMAR);
    }
    let run = package.build(&["./my-grammar.y", "with blanks/größe 2.y", r"src\back.y", "3d.v2.y"]);
    assert_eq!(run.errors, "");
    assert_eq!(package.outputs(), ["_3d_v2.rs", "back.rs", "größe_2.rs", "my_grammar.rs"]);
}

#[test]
fn two_grammars_of_one_name_are_told_how_to_rename() {
    let package = Package::new("clash");
    ["a/expr.y", "b/Expr.y"].iter().for_each(|path| package.write(path, GRAMMAR));
    assert!(package.build(&["a/expr.y", "b/../a/expr.y"]).succeeded);
    let errors = package.build(&["a/expr.y", "b/Expr.y"]).errors;
    assert!(
        errors.contains("would both be the module") && errors.contains("module_name"),
        "{errors}"
    );
}

#[test]
fn a_missing_grammar_is_named_and_watched() {
    let run = Package::new("missing").build(&["missing.y"]);
    assert!(run.errors.contains("cannot read") && run.errors.contains("missing.y`: "), "{run:?}");
    let first = run.directives.lines().next().unwrap();
    assert!(first.starts_with("cargo::rerun-if-changed=") && first.ends_with("missing.y"));
}

#[cfg(unix)]
#[test]
fn a_line_end_in_a_path_or_a_name_begins_no_directive_and_no_rust() {
    let package = Package::new("line ends");
    let path = "a\ncargo::rustc-cfg=b\r*/ \"c\".y";
    package.write(path, "%%\ns : \"\\ncargo::rustc-cfg=d\" s { } | 'e' ;\nunused : 'f' ;");
    let run = package.build(&[path]);
    assert!(run.succeeded && run.directives.contains("cargo::warning="), "{run:?}");
    for line in run.directives.split_terminator(['\n', '\r']) {
        let kind = line.split('=').next().unwrap();
        assert!(["cargo::warning", "cargo::rerun-if-changed"].contains(&kind), "{line}");
    }
    let module = fs::read_to_string(package.root.join("out").join(&package.outputs()[0])).unwrap();
    assert!(!module.contains('\r') && !module.contains("\ncargo::"));
}

/// A limit on the size of files fails a write half-way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_names_the_file_and_leaves_nothing() {
    let package = Package::new("full");
    package.write("grammar.y", GRAMMAR);
    package.write("out/grammar.rs", "a stale parser");
    let limited = "trap '' XFSZ; ulimit -f 4; exec \"$0\" grammar.y";
    let run = package.run(Command::new("sh").args(["-c", limited, BUILD_SCRIPT]));
    assert!(run.errors.contains("cannot write") && run.errors.contains("grammar.rs`: "), "{run:?}");
    assert_eq!(package.outputs(), [""; 0]);
}

/// Root can write to a read-only folder, so a file stands in the folder's place.
#[test]
fn a_folder_that_takes_no_file_is_named() {
    let package = Package::new("unwritable");
    fs::remove_dir(package.root.join("out")).unwrap();
    package.write("out", "");
    let error = package.generate(GRAMMAR).unwrap_err();
    assert!(error.starts_with("error: cannot write") && error.contains("grammar.rs`: "), "{error}");
}

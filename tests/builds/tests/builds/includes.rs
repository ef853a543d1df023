//! `%include`: which file is read, what Cargo is told, and which file a message names.

use pretty_assertions::assert_eq;

use crate::limits::numbered;
use crate::package::Package;

fn package(name: &str, files: &[(&str, &str)]) -> Package {
    let package = Package::new(name);
    files.iter().for_each(|(path, text)| package.write(path, text));
    package
}

fn module(package: &Package) -> String {
    let run = package.build(&["src/main.y"]);
    assert_eq!(run.diagnostics(), "");
    std::fs::read_to_string(package.root.join("out/main.rs")).unwrap()
}

#[test]
fn a_path_is_relative_to_its_file_and_cargo_watches_it() {
    let package = package(
        "include-paths",
        &[
            ("src/main.y", "%include \"lib/a.y\"\n%include \"lib/b.y\"\n%%\ns : a b ;"),
            ("src/lib/a.y", "%include \"./b.y\"\n%%\na : b 'a' ;"),
            ("src/lib/b.y", "%%\n\nb : 'b' { marker() } ;"),
        ],
    );
    let line = module(&package).lines().find(|line| line.contains("marker()")).unwrap().to_owned();
    assert!(line.ends_with("// src/lib/./b.y:3"), "{line}");
    let directives = package.build(&["src/main.y"]).directives;
    for file in ["a.y", "b.y"] {
        let is_watched =
            |line: &str| line.starts_with("cargo::rerun-if-changed=") && line.ends_with(file);
        assert!(directives.lines().any(is_watched), "{directives}");
    }
}

#[test]
fn what_nobody_uses_costs_nothing_and_chooses_no_start() {
    let main = "%include \"lib.y\"\n%%\ns : 'a' ;";
    let library = "%start other\n%token <u8> N /[0-9]/ { 0 }\n%left '+'\n%%\n\
        other : N+ '+' \"word\" %raw(1) {} ; never : never 'x' ; list(X) : X* ;";
    let [with, without] = [library, ""].map(|text| {
        module(&package("include-unused", &[("src/main.y", main), ("src/lib.y", text)]))
    });
    assert_eq!(with, without);
}

#[test]
fn a_file_counts_as_if_it_stood_in_its_place() {
    let (first, last) = ("%token A /[a-z]/\n", "%token B /[a-z]/\n");
    let package = package(
        "include-order",
        &[
            ("src/main.y", &format!("%include \"lib.y\"\n{last}%%\ns : A | B ;")),
            ("src/lib.y", first),
        ],
    );
    let said = package.build(&["src/main.y"]).diagnostics();
    package.write("src/main.y", format!("{first}{last}%%\ns : A | B ;"));
    let headline = |text: &str| text.lines().next().unwrap().to_owned();
    assert_eq!(headline(&said), headline(&package.build(&["src/main.y"]).diagnostics()));
}

#[test]
fn a_fault_is_shown_in_its_own_file() {
    let said = |library: &str| {
        let main = "%stack 8\n%include \"lib.y\"\n%%\ns : 'a' ;";
        let run = package("include-faults", &[("src/main.y", main), ("src/lib.y", library)])
            .build(&["src/main.y"]);
        let text = run.diagnostics();
        let lines = text
            .lines()
            .map(str::trim)
            .filter(|line| line.starts_with("error") || line.contains(".y:"));
        lines.collect::<Vec<_>>().join("\n")
    };
    assert_eq!(said("%%\nb : 'b' tpyo ;"), "error: `tpyo` is not defined\n--> src/lib.y:2:9");
    assert_eq!(said("/* open"), "error: this comment is never closed\n--> src/lib.y:1:1");
    assert_eq!(
        said("\n\n%stack 9"),
        "error: `%stack` is given twice\n--> src/lib.y:3:1\n::: src/main.y:1:1"
    );
    assert_eq!(
        said("%include \"main.y\""),
        "error: `src/main.y` includes itself\n--> src/lib.y:1:10"
    );
    assert_eq!(
        said("%include \".\""),
        "error: cannot include `.`: it is not a file\n--> src/lib.y:1:10"
    );
    assert_eq!(
        said("%include \"a.bnf\""),
        "error: cannot include `a.bnf`: it is BNF\n--> src/lib.y:1:10"
    );
}

#[test]
fn a_missing_file_is_watched_for() {
    let package =
        package("include-missing", &[("src/main.y", "%include \"later.y\"\n%%\ns : later ;")]);
    let run = package.build(&["src/main.y"]);
    assert!(
        run.errors.contains("error: cannot include `later.y`")
            && run.directives.contains("later.y"),
        "{run:?}"
    );
    assert_eq!(run.errors.matches("error: ").count(), 1);
}

#[test]
fn the_limits_are_of_all_files() {
    let package = package(
        "include-limits",
        &[("src/main.y", "%include \"0.y\"\n%%\ns : 'a' ;"), ("src/65.y", "")],
    );
    for at in 0..65 {
        package.write(&format!("src/{at}.y"), format!("%include \"{}.y\"", at + 1));
    }
    assert!(package.build(&["src/main.y"]).errors.contains("more files than the limit of 64"));
    package.write("src/63.y", "");
    module(&package);
    package.write("src/0.y", numbered("%include \"large#.y\"\n", 2));
    ["src/large0.y", "src/large1.y"]
        .iter()
        .for_each(|path| package.write(path, " ".repeat(3 << 20)));
    assert!(
        package.build(&["src/main.y"]).errors.contains("larger than the limit of 4194304 bytes")
    );
}

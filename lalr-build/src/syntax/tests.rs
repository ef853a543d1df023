//! The tree, the edits, and files written for other generators. `tests/builds/diagnostics` has the files with faults.

use std::fs;
use std::path::Path;

use pretty_assertions::assert_eq;

use super::directives::{self, DIRECTIVES};
use super::tree::{Child, Kind, Node};
use super::{Braces, Language, Tree, read, read_tree};
use crate::base::diagnostic::{Diagnostics, apply};
use crate::base::problem::Problem;
use crate::base::source::Source;
use crate::grammar::Lexeme;
use crate::lower::lower;
use crate::testing::grammar;

#[test]
fn a_comment_of_c_ends_at_its_first_end() {
    let c = grammar("%%\ns: 'a' { /* a/*.c */ } | 'b' { /* */ }\n| 'c' { // */\n} ;");
    assert_eq!((c.rules.len() - 1, c.settings.language), (3, Language::Foreign));
    let rust = grammar("%%\ns: 'a' { /* /* */ } */ } | 'b' ;");
    assert_eq!((rust.rules.len() - 1, rust.settings.language), (2, Language::Unknown));
}

#[test]
fn a_sign_of_c_counts_for_less_than_a_pattern() {
    let language = |text: &str| grammar(text).settings.language;
    assert_eq!(language("%%\ns: 'a';\n%%\nint main(void) {}"), Language::Foreign);
    assert_eq!(language("%parse-param { int *sum }\n%%\ns: 'a';"), Language::Foreign);
    assert_eq!(language("%token A /a/\n%%\ns: A;\n%%\n/*\npackage deals */"), Language::Rust);
}

#[test]
fn an_empty_alias_is_no_literal() {
    assert!(matches!(
        grammar("%token A \"\"\n%%\ns: A;").terminals.first().unwrap().lexeme,
        Lexeme::None
    ));
}

#[test]
fn the_generics_of_grmtools_are_passed_over() {
    assert_eq!(grammar("%parse-generics 'ast, T\n%%\ns: 'a';").rules.len(), 2);
}

/// The project's own grammars, with the faulty ones of its tests.
fn project_files(folder: &Path, found: &mut Vec<Source>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_string_lossy();
        if path.is_dir() && name != "target" && !name.starts_with('.') {
            project_files(&path, found);
        } else if name.ends_with(".y") || name.ends_with(".bnf") {
            found.push(Source::decode(&name, &fs::read(&path).unwrap()));
        }
    }
}

fn leaves_of(tree: &Tree, node: &Node, source: &Source, text: &mut String) {
    for child in tree.children(node) {
        match child {
            Child::Leaf(leaf) => *text += &source.text[leaf.span.range()],
            Child::Node(inner) => {
                assert_eq!(inner.span.start, text.len(), "{}", source.text);
                leaves_of(tree, inner, source, text);
                assert_eq!(inner.span.end, text.len(), "{}", source.text);
            }
        }
    }
}

fn assert_lossless(source: &Source) {
    let (tree, _) = read_tree(source, Braces::AnyLanguage, &mut Diagnostics::default());
    let mut text = String::new();
    leaves_of(&tree, &tree.root, source, &mut text);
    assert_eq!(text, source.text, "{}", source.name);
}

fn mutated(text: &str, rng: &mut fastrand::Rng) -> String {
    const PIECES: &str = "{ } ( ) [ ] < > ' \" / /* // % %% %{ %} : ; | , * ** ? -> ::= $ \\ \n é “ %prec %raw( %token";
    let pieces: Vec<&str> = PIECES.split(' ').collect();
    let mut characters: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=characters.len());
        let end = (at + rng.usize(..6)).min(characters.len());
        let piece = if rng.bool() { pieces[rng.usize(..pieces.len())] } else { "" };
        characters.splice(at..end, piece.chars());
    }
    characters.into_iter().collect()
}

#[test]
fn the_leaves_add_up_to_the_file() {
    let mut sources = vec![Source::new(
        "a.bnf",
        "# c\n1. <a> ::= { <b> | 'x' } [ y ] ;\n<b> ::= ε | '(' ( z ) ;\n",
    )];
    project_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), &mut sources);
    assert!(sources.len() > 50);
    let mut rng = fastrand::Rng::with_seed(1);
    for source in &sources {
        assert_lossless(source);
        let rounds = if source.name.ends_with(".bnf") { 300 } else { 10 };
        for _ in 0..rounds {
            assert_lossless(&Source::new(&source.name, &mutated(&source.text, &mut rng)));
        }
    }
}

#[test]
fn the_rules_around_a_fault_stay_in_the_tree() {
    let source = Source::new("a.y", "%tokn A\n%%\na: A; b: ( = ; c: A;");
    let (tree, file) = read_tree(&source, Braces::Rust, &mut Diagnostics::default());
    assert!(file.is_err());
    let rules = tree.root.nodes().iter().filter(|node| node.kind == Kind::Rule);
    let rules: Vec<_> = rules.map(|rule| &source.text[rule.span.range()]).collect();
    assert_eq!(rules, ["a: A;", "b: (", "c: A;"]);
}

#[test]
fn each_directive_has_one_row_and_a_meaning() {
    for directive in DIRECTIVES {
        for name in directive.older_names.iter().chain([&directive.name]) {
            assert!(std::ptr::eq(directives::find(name).unwrap(), directive), "{name}");
        }
        assert!(directive.meaning.starts_with(char::is_uppercase), "{}", directive.name);
    }
}

fn faults(name: &str, text: &str) -> Diagnostics {
    let mut found = Diagnostics::default();
    _ = read(&Source::new(name, text), Braces::Rust, &mut found)
        .and_then(|file| lower(&file, &mut found));
    found
}

#[test]
fn an_edit_mends_its_fault() {
    for (code, faulty, mended) in [
        (Problem::StrayCharacter, "%%\ns: ‘a’;", "%%\ns: 'a';"),
        (Problem::StrayCharacter, "%%\ns:\u{a0}'a';", "%%\ns: 'a';"),
        (Problem::UnknownDirective, "%tokn A\n%%\ns: A;", "%token A\n%%\ns: A;"),
        (Problem::MissingColon, "%%\ns = 'a';", "%%\ns : 'a';"),
        (Problem::MissingColon, "%%\ns 'a';", "%%\ns : 'a';"),
        (Problem::Misplaced, "s: 'a';", "%%\ns: 'a';"),
        (Problem::Repeated, "%%\ns: %empty %empty;", "%%\ns: %empty ;"),
        (Problem::Ignored, "%code first {}\n%%\ns: 'a';", "%code  {}\n%%\ns: 'a';"),
        (Problem::Ignored, "%define lr.typ ielr\n%%\ns: 'a';", "%define lr.type ielr\n%%\ns: 'a';"),
        (Problem::UndefinedSymbol, "%%\ns: itme itme; item: 'a';", "%%\ns: item item; item: 'a';"),
        (
            Problem::UndefinedSymbol,
            "%type <u8> itme\n%%\nitem: { 0 };",
            "%type <u8> item\n%%\nitem: { 0 };",
        ),
        (Problem::BadReference, "%%\ns: 'a'[first] { @frist; };", "%%\ns: 'a'[first] { @first; };"),
        (Problem::UndefinedSymbol, "<s> ::= <itme>\n<item> ::= a", "<s> ::= <item>\n<item> ::= a"),
    ] {
        let name = if faulty.contains("::=") { "a.bnf" } else { "a.y" };
        let found = faults(name, faulty);
        let first = found.iter().next().unwrap();
        assert_eq!((first.code, apply(faulty, &first.edits).unwrap().as_str()), (code, mended));
        assert_eq!(faults(name, mended).len(), 0, "{mended}");
    }
}

#[test]
fn what_bison_takes_in_tags_and_strings_is_read() {
    for text in [
        "%union { int i; }\n%token <a%b> A\n%%\ns: A;",
        "%%\ns: 'a' { f('ab', \"one \\  \ntwo }\"); };",
        "%%\ns: 'a' { f('ab', \"one \\\\\n\" }\"); };",
    ] {
        let mut found = Diagnostics::default();
        let file = read(&Source::new("c.y", text), Braces::AnyLanguage, &mut found);
        assert_eq!(file.map(|file| file.alternatives().count()), Ok(1), "{text}");
    }
}

#[test]
fn code_in_c_is_not_judged_beside_another_error() {
    let text =
        "%{\n#include <stdio.h>\n%}\n%token A\n%%\ns: A { $<i>$ = 1; } A { f($<i>2); } typo;";
    let mut found = Diagnostics::default();
    let file = read(&Source::new("c.y", text), Braces::AnyLanguage, &mut found).unwrap();
    assert!(lower(&file, &mut found).is_err());
    assert_eq!(found.iter().map(|one| one.code).collect::<Vec<_>>(), [Problem::UndefinedSymbol]);
}

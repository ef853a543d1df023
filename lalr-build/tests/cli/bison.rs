//! Any file that Bison reads can be checked. The counts are those of Bison 3.8.2's report.

use pretty_assertions::assert_eq;

use crate::grammar;

/// The rules and states of `text`, which must pass, and the diagnostics' first lines.
#[track_caller]
fn checked(text: &str) -> ([u64; 2], Vec<String>) {
    let ran = grammar(text).run("check g.y --format json");
    assert_eq!(ran.status, 0, "{ran:?}");
    let counts = ["rules", "states"].map(|key| ran.json()[key].as_u64().unwrap());
    (counts, ran.headlines().into_iter().map(str::to_owned).collect())
}

#[test]
fn values_with_no_type_are_ints_of_c() {
    let with = |action| format!("%token N\n%%\ne: e '+' N {{ {action} }} | N ;");
    let warning = "warning: no symbol has a type, so the actions are taken for C and not judged";
    assert_eq!(checked(&with("$$ = $1 + $3;")), ([2, 5], vec![warning.to_owned()]));
    grammar(&with("$$ = $1 + $3;")).run("generate g.y").fails(1, "`$1` has no value");
    grammar(&with("$1 + $3")).run("check g.y").fails(1, "`$1` has no value");
}

#[test]
fn a_predicate_counts_as_an_action() {
    let text = "%glr-parser\n%%\ns: %?{ a } 'a' | 'b' %?{ b } | 'c' %?{x} {y} | %?{z};";
    assert_eq!(checked(text).0, [6, 7]);
}

#[test]
fn a_backslash_splices_the_lines_of_a_comment() {
    for rules in [
        "'a' { /\\\n* } *\\\n/ } | 'b'",
        "'a' { /\\\n/ }\n } | 'b'",
        "'a' { // x \\  \n }\n } | 'b'",
        "'a' { /* x *\\\n/ } | 'b' { /* */ }",
    ] {
        assert_eq!(checked(&format!("%%\ns: {rules};")), ([2, 4], vec![]), "{rules}");
    }
}

#[test]
fn a_second_alias_is_a_token_of_its_own() {
    assert_eq!(checked("%token A \"a\"\n%token A \"b\"\n%%\ns: \"a\" | \"b\";").0, [2, 4]);
}

#[test]
fn a_character_takes_all_its_hex_digits() {
    assert_eq!(checked("%%\ns: '\\x041' 'b' | 'A' 'c';").0, [2, 5]);
}

#[test]
fn the_wish_for_unreachable_states_gets_a_warning() {
    let with = |value| format!("%define lr.keep-unreachable-state {value}\n%%\ns: 'a';");
    for value in ["", "true"] {
        assert_eq!(checked(&with(value)).1, ["warning: unreachable states are always dropped"]);
    }
    assert_eq!(checked(&with("false")), ([1, 3], vec![]));
    grammar(&with("maybe")).run("check g.y").fails(1, "cannot be `maybe`");
}

#[test]
fn a_sign_of_c_takes_no_action_from_a_token() {
    let text = "%token <u8> A \"a\" { 41 + 1 }\n%define api.value.type union\n%%\ns: A;";
    assert!(grammar(text).run("generate g.y").out.contains("41 + 1"));
}

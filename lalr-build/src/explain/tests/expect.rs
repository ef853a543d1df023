//! The counts are those that Bison 3.8.2 reports, with `%glr-parser` for `%expect-rr`.

use pretty_assertions::assert_eq;

use super::printed;
use crate::explain::Detail;

#[track_caller]
fn assert_errors(text: &str, expected: &[&str]) {
    let printed = printed(text, Detail::Counts);
    let errors: Vec<&str> =
        printed.lines().filter_map(|line| line.strip_prefix("error: ")).collect();
    assert_eq!(errors, expected);
}

#[test]
fn the_grammars_count_is_exact() {
    let with = |directives| format!("{directives} %% e : e '+' e | 'a' ;");
    assert_errors(&with(""), &["the grammar has 1 shift/reduce conflict"]);
    assert_errors(&with("%expect 1"), &[]);
    assert_errors(&with("%expect 0"), &["expected 0 shift/reduce conflicts, found 1"]);
    assert_errors(&with("%expect 2"), &["expected 2 shift/reduce conflicts, found 1"]);
    assert_errors("%expect 1 %% e : 'a' ;", &["expected 1 shift/reduce conflict, found 0"]);
}

#[test]
fn a_count_that_is_left_out_is_zero() {
    let with = |directives| {
        format!("{directives} %% s : a | b | e ; a : 'x' ; b : 'x' ; e : e '+' e | 'a' ;")
    };
    assert_errors(&with("%expect 1 %expect-rr 1"), &[]);
    assert_errors(&with("%expect 1"), &["expected 0 reduce/reduce conflicts, found 1"]);
    assert_errors(&with("%expect-rr 1"), &["expected 0 shift/reduce conflicts, found 1"]);
}

#[test]
fn a_rule_covers_the_conflicts_in_which_it_is_reduced() {
    assert_errors("%% e : e '+' e %expect 1 | 'a' ;", &[]);
    assert_errors(
        "%% e : e '+' e %expect 2 | e '*' e | 'a' ;",
        &["the grammar has 2 shift/reduce conflicts"],
    );
    assert_errors(
        "%expect 1 %% e : e '+' e %expect 2 | 'a' ;",
        &["expected 2 shift/reduce conflicts for `e : e '+' e`, found 1"],
    );
}

#[test]
fn each_mid_rule_action_has_a_count_of_its_own() {
    assert_errors("%% s : %expect 1 {} 'a' | 'a' 'b' ;", &[]);
    assert_errors("%% s : {} %expect 1 'a' | 'a' 'b' ;", &[]);
    assert_errors("%% s : %expect 1 {} 'a' 'x' %expect 0 | 'a' 'y' ;", &[]);
    assert_errors(
        "%% s : %expect 1 {} 'a' %expect 1 {} 'x' | 'a' 'y' ;",
        &["expected 1 shift/reduce conflict for `$@2 : %empty`, found 0"],
    );
}

#[test]
fn a_rule_counts_each_rival_reduction() {
    assert_errors(
        "%expect-rr 2 %% s : a | b | c ; a : 'x' %expect-rr 1 ; b : 'x' %expect-rr 2 ; c : 'x' ;",
        &["expected 1 reduce/reduce conflict for `a : 'x'`, found 2"],
    );
}

#[test]
fn only_what_is_not_covered_is_explained() {
    let text = printed(
        "%% s : e | 'f' f ; e : e '+' e %expect 1 | 'a' ; f : f '*' f | 'a' ;",
        Detail::FirstFew,
    );
    assert!(text.contains("how `f` groups") && !text.contains("how `e` groups"), "{text}");
}

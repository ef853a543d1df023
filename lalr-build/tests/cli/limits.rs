//! What `docs/limits.md` allows is taken, and one more is not.

use crate::Folder;

#[track_caller]
fn is_exact(name: &str, limit: usize, text: impl Fn(usize) -> String) {
    let check = |count| Folder::with(&[(name, &text(count))]).run(&format!("generate {name}"));
    let ran = check(limit);
    assert!(ran.status == 0, "{:?}", ran.headlines());
    check(limit + 1).fails(1, &format!("the limit of {limit}"));
}

#[test]
fn of_tokens() {
    let names = |count| String::from_iter((0..count).map(|at| format!(" T{at}")));
    is_exact("g.y", 8_000, |count| format!("%token{}\n%%\ns : T0 ;", names(count)));
}

#[test]
fn of_rules() {
    is_exact("g.y", 60_000, |count| format!("%%\ns : 'a' ;\nspare : {} ;", "|".repeat(count - 2)));
}

#[test]
fn of_a_word() {
    is_exact("g.y", 2_000, |bytes| format!("%%\n{} : 'a' ;", "a".repeat(bytes)));
    is_exact("g.y", 2_000, |bytes| format!("%%\ns : \"{}\" ;", "a".repeat(bytes)));
    is_exact("g.y", 2_000, |bytes| format!("%token <{}> A\n%%\ns : A ;", "T".repeat(bytes)));
    is_exact("g.bnf", 2_000, |bytes| format!("s ::= '{}'", "a".repeat(bytes)));
}

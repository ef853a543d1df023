//! Past a limit the generator names it, and within the limits it never overflows its stack.

use crate::package::Package;

/// `count` copies of `text`, with the number of each for `#` and that of the next for `^`.
pub fn numbered(text: &str, count: usize) -> String {
    (0..count)
        .map(|at| text.replace('#', &at.to_string()).replace('^', &(at + 1).to_string()))
        .collect()
}

fn nested(open: &str, inside: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + inside + &close.repeat(depth)
}

fn rules(text: String) -> String {
    format!("%%\ns : {text} ;")
}

fn pattern(text: String) -> String {
    format!("%token A /{text}/\n%%\ns : A ;")
}

#[test]
fn each_limit_is_named() {
    let package = Package::new("limits");
    let simple = rules("'a'".into());
    let cases = [
        (" ".repeat(5 << 20), "larger than the limit of 4194304 bytes"),
        (";".repeat(300_001), "more words than the limit of 300000"),
        (rules("a".repeat(2001)), "longer than the limit of 2000 bytes"),
        (format!("%type {} s\n{simple}", nested("<", "", ">", 100_000)), "limit of 2000 bytes"),
        (rules(nested("(", "'a'", ")", 100_000)), "deeper than the limit of 64"),
        (rules(nested("", "'a'", "?", 100)), "deeper than the limit of 64"),
        (
            rules(nested("(", "'a'", &format!("){}", "?".repeat(30)), 30)),
            "deeper than the limit of 64",
        ),
        (rules("'a' ".repeat(1001)), "longer than the limit of 1000 symbols"),
        (rules(format!("({})", "'a' ".repeat(1001))), "longer than the limit of 1000 symbols"),
        (rules("|".repeat(60_000)), "more rules than the limit of 60000"),
        (
            format!("%token {}\n{simple}", numbered("T# ", 8000)),
            "more tokens than the limit of 8000",
        ),
        (
            format!("%%\n{}s50000 : ;", numbered("s#:s^ ", 50_000)),
            "nonterminals than the limit of 50000",
        ),
        (numbered("%parse-param { p#: u8 }\n", 65) + &simple, "parameters than the limit of 64"),
        (numbered("%start s#\n", 257) + "%%\n" + &numbered("s# : ;", 257), "limit of 256"),
        (
            "%list-type { (_, _) } %token <u8> A\n".to_owned() + &rules(nested("(", "A", ")+", 30)),
            "longer than the limit of 20000 bytes",
        ),
        (pattern(nested("(", "a", ")", 100_000)), "longer than the limit of 200000 bytes"),
        (pattern(nested("(", "a", ")", 1000)), "nested parentheses/brackets (64)"),
        (pattern("((a{1000}){1000}){1000}".into()), "limit of 200000 states when written out"),
        (pattern(format!("(?i){}", r"\p{Any}".repeat(41))), "limit of 2000 Unicode classes"),
        (pattern("[ab]*a[ab]{30}".into()), "limit of 20000 states"),
    ];
    for (grammar, limit) in cases {
        let error = package.generate(grammar).err().unwrap_or_else(|| panic!("no {limit}"));
        assert!(error.contains(limit) && error.len() < 5000, "{limit}: {error}");
    }
}

#[test]
fn bnf_has_the_same_limits() {
    let package = Package::new("bnf limits");
    for (right, limit) in [
        ("x | ".repeat(150_001), "more words than the limit of 300000"),
        ("x".repeat(2001), "longer than the limit of 2000 bytes"),
        ("x ".repeat(1001), "longer than the limit of 1000 symbols"),
        (nested("{ ", "x", " }", 100_000), "deeper than the limit of 64"),
    ] {
        package.write("grammar.bnf", format!("<s> ::= {right}"));
        let errors = package.build(&["grammar.bnf"]).errors;
        assert!(errors.contains(limit), "{limit}: {errors}");
    }
}

#[test]
fn deep_and_wide_grammars_within_the_limits_give_parsers() {
    let package = Package::new("within limits");
    for grammar in [
        format!("%%\n{}s30000 : 'a' ;", numbered("s# : s^ ;\n", 30_000)),
        rules(numbered("\"t#\"? ", 60)),
        rules(format!("'a' {}", nested("{", "", "}", 100_000))),
        rules(nested("(", "'a'", " 'b')", 64)),
    ] {
        assert!(package.generate(grammar).unwrap().contains("pub fn parse<"));
    }
}

#[test]
fn a_diagnostic_on_a_huge_line_gives_only_the_place() {
    let error =
        Package::new("huge line").generate(rules(" ".repeat(50_000) + "missing")).unwrap_err();
    assert!(error.contains("grammar.y:2:50005") && error.len() < 200, "{error}");
}

#[test]
fn uses_nest_up_to_the_limit() {
    let grammar = rules(nested("f(", "'a'", ")", 64)) + "f(X) : '(' X ')' ;";
    assert_eq!(Package::new("nested-uses").generate(grammar).err(), None);
}

#[test]
fn an_expansion_past_a_limit_gets_one_error_at_its_place() {
    let package = Package::new("expansions");
    let using = |rule: &str| format!("%token <u8> A\n%%\ns : f(A) ;\n{rule} ;");
    let doubling =
        numbered("%inline a#\n", 41) + "%%\ns : a0 ;\n" + &numbered("a# : a^ a^ ;\n", 40);
    let cases = [
        (using("f(X) : X | f(g(X)) ; g(X) : X"), "limit of 64 rules within one another"),
        (using("f(X) : X | f(X X)"), "limit of 20000 bytes for a name or a type"),
        (using("f(X) : X | f(X 'a') | f(X 'b') | f(X 'c')"), "limit of"),
        (using("f(X) : g({ 1 }) ; g(n) : 'a' | g({ $n + $n })"), "limit of 8000000 bytes"),
        (
            using(&format!("f(X) : f(X 'a') | f(X 'b') {{ {} }}", "x ".repeat(100_000))),
            "limit of 8000000 bytes",
        ),
        (
            using(&format!("f(X) : {}", nested("f(", "X", ")", 50_000))),
            "deeper than the limit of 64",
        ),
        (doubling.clone() + "a40 : 'a' ;", "longer than the limit of 1000 symbols"),
        (doubling + "a40 : %empty ;", "limit of 1000000 symbols and actions"),
        (
            format!("%inline a\n{} a : 'a' | 'b' ;", rules("a ".repeat(60))),
            "limit of 1000000 symbols and actions",
        ),
        (
            numbered("%pattern P# /{P^}{P^}/\n", 40)
                + "%pattern P40 /a/\n"
                + &pattern("{P0}".into()),
            "limit of 200000 bytes",
        ),
    ];
    for (grammar, message) in cases {
        let error = package.generate(grammar).unwrap_err();
        assert!(error.contains(message) && error.contains("--> grammar.y:"), "{message}: {error}");
        assert_eq!(error.matches("error: ").count(), 1, "{error}");
    }
}

//! `tests/builds/diagnostics` has the files with faults.

use pretty_assertions::assert_eq;

use crate::base::source::Span;
use crate::grammar::{Action, Grammar, RuleId};
use crate::testing::grammar;

fn rules(grammar: &Grammar) -> Vec<String> {
    grammar.rules.ids().map(|rule| grammar.show_rule(rule)).collect()
}

#[test]
fn rules_are_numbered_as_the_grammar_says() {
    let found = grammar("%start s t\n%%\ns: 'a'? {} t; t: 'b'; s: 'c';");
    let expected = [
        "$accept : s",
        "$@1 : %empty",
        "s : 'a'? $@1 t",
        "t : 'b'",
        "s : 'c'",
        "'a'? : %empty",
        "'a'? : 'a'",
        "$accept : t",
    ];
    assert_eq!(rules(&found), expected);
    let terminals: Vec<_> = found.terminals.iter().map(|token| &token.name).collect();
    assert_eq!(terminals, ["'a'", "'b'", "'c'", "$end"]);
}

#[test]
fn equal_uses_are_one_symbol_in_two_places() {
    let text = "%token A \"a\"\n%%\ns: A? 'x' (\"a\") ?;";
    let found = grammar(text);
    let rule = &found.rules[RuleId(1)];
    assert_eq!(rule.right[0], rule.right[2]);
    let written: Vec<_> = rule.symbol_spans.iter().map(|span| &text[span.range()]).collect();
    assert_eq!(written, ["A?", "'x'", "(\"a\") ?"]);
}

#[test]
fn an_action_keeps_its_place_and_what_stands_before_it() {
    let text = "%%\ns: 'a' 'b' { mid } 'c' { last };";
    let found = grammar(text);
    let at = |span: Span| &text[span.range()];
    let blocks: Vec<_> = found.all_code().map(|code| at(code.span)).collect();
    assert_eq!(blocks, ["{ mid }", "{ last }"]);
    let Action::MidRule { context, .. } = &found.rules[RuleId(1)].action else { panic!() };
    assert_eq!(
        context.iter().map(|&symbol| found.name(symbol)).collect::<Vec<_>>(),
        ["'a'", "'b'"]
    );
}

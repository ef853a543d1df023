mod advice;
mod edits;
mod expect;
mod random;

use pretty_assertions::assert_eq;

use super::{ActionPair, Cause, Detail, Effort, Explanation, Fixer, Verdict};
use crate::base::diagnostic::Severity;
use crate::base::options::Algorithm;
use crate::base::source::Source;
use crate::grammar::analysis::Analysis;
use crate::testing;

/// Keeps the searches that cannot succeed short.
const BRIEF: Effort =
    Effort { rounds: &[(300, 5_000)], examples: 2_000_000, proofs: 5_000, fixes: 100_000 };

fn explained(text: &str, algorithm: Algorithm) -> Vec<Explanation> {
    let (source, grammar) = (Source::new("test.y", text), &testing::grammar(text));
    let (analysis, table) = (Analysis::new(grammar), testing::table(grammar, algorithm));
    let pairs: Vec<ActionPair> = super::action_pairs(grammar, &table, usize::MAX, &|_, _| true);
    let mut all = super::explain(grammar, &analysis, &table, algorithm, &pairs, &BRIEF);
    super::add_fixes(&mut all, Fixer::new(&source, grammar, &table, algorithm, BRIEF.fixes));
    all
}

/// What a build of `text` prints.
fn printed(text: &str, detail: Detail) -> String {
    let grammar = testing::grammar(text);
    let (analysis, table) = (Analysis::new(&grammar), testing::table(&grammar, Algorithm::Lalr));
    let source = Source::new("test.y", text);
    let found = super::unexpected(&source, &grammar, &analysis, &table, Algorithm::Lalr, detail);
    assert!(found.iter().all(|diagnostic| diagnostic.severity == Severity::Blocker));
    let blocks = found.iter().map(|found| found.render(&source, Severity::Blocker, false));
    blocks.collect::<Vec<_>>().join("\n\n")
}

/// The best explanation of the only group.
fn only_group(text: &str, algorithm: Algorithm) -> Explanation {
    let all = explained(text, algorithm);
    let groups = super::groups(&all);
    assert_eq!(groups.len(), 1, "{text}");
    groups[0][0].clone()
}

#[track_caller]
fn assert_fix(text: &str, cause: Cause, lines: &[&str]) {
    let found = only_group(text, Algorithm::Lalr);
    let fix = &found.fix.as_ref().unwrap().lines;
    assert_eq!((found.cause, fix.join("\n")), (cause, lines.join("\n")));
}

#[test]
fn the_manual_shows_what_is_printed() {
    let manual = include_str!("../../../../docs/conflicts.md").replace("\r\n", "\n");
    let blocks = |language: &str| -> Vec<String> {
        let fenced = manual.split("```").filter_map(|block| block.strip_prefix(language));
        fenced.map(str::to_owned).collect()
    };
    let (grammars, outputs) = (blocks("yacc\n"), blocks("text\n"));
    assert_eq!((grammars.len(), outputs.len()), (2, 2));
    for (grammar, output) in grammars.iter().zip(outputs) {
        let printed = printed(grammar, Detail::FirstFew).replace("test.y", "grammar.y");
        assert_eq!(printed.split("\n\n").next().unwrap(), output.trim_end());
    }
}

#[test]
fn operators_get_their_usual_levels() {
    assert_fix(
        "%% e : e '*' e | e '^' e | e '-' e | '-' e | 'n' ;",
        Cause::OperatorPrecedence,
        &[
            "+ %left '-'",
            "+ %left '*'",
            "+ %right '^'",
            "+ %precedence UNARY",
            "- e : '-' e",
            "+ e : '-' e %prec UNARY",
        ],
    );
    assert_fix(
        "%left '+' %% e : sum | e '!' | 'n' ; sum : e '+' e ;",
        Cause::OperatorPrecedence,
        &["+ %left '!'"],
    );
    assert_fix(
        "%% e : e op e | 'n' ; op : '+' ;",
        Cause::OperatorPrecedence,
        &["+ %inline op", "+ %left '+'"],
    );
    assert_fix(
        "%precedence '+' %% e : e '+' e | 'n' ;",
        Cause::OperatorPrecedence,
        &["- %precedence '+'", "+ %left '+'"],
    );
    assert_fix(
        "%% e : e e | 'n' ;",
        Cause::OperatorPrecedence,
        &["+ %left 'n'", "+ %precedence TIGHTEST", "- e : e e", "+ e : e e %prec TIGHTEST"],
    );
}

#[test]
fn a_dangling_else_is_known_in_each_spelling() {
    assert_fix(
        "%% s : 'i' s | 'i' s 'e' s | 'x' ;",
        Cause::DanglingElse,
        &["+ %right 'e'", "- s : 'i' s", "+ s : 'i' s %prec 'e'"],
    );
    assert_fix(
        "%% s : 'i' s tail | 'x' ; tail : %empty | 'e' s ;",
        Cause::DanglingElse,
        &["+ %right 'e'", "- tail : %empty", "+ tail : %empty %prec 'e'"],
    );
    assert_fix(
        "%% s : 'i' s ('e' s)? | 'x' ;",
        Cause::DanglingElse,
        &["+ %right 'e'", "- s : 'i' s ('e' s)?", "+ s : 'i' s 'e' s", "+ s : 'i' s %prec 'e'"],
    );
}

#[test]
fn a_mid_rule_action_moves_only_as_far_as_it_must() {
    assert_fix(
        "%% s : { f() } 'a' 'b' 'c' 'd' | 'a' 'b' 'x' ;",
        Cause::MidRuleAction,
        &["- s : {…} 'a' 'b' 'c' 'd'", "+ s : 'a' 'b' {…} 'c' 'd'"],
    );
}

#[test]
fn optional_lists_are_spelled_out() {
    assert_fix("%% list : %empty | 'x' | list 'x' ;", Cause::OptionalList, &["- list : 'x'"]);
    assert_fix(
        "%% s : mods 'n' '(' | 'n' ';' ; mods : %empty | mods 'm' ;",
        Cause::OptionalList,
        &["+ s : 'n' '('", "- mods : %empty", "+ mods : 'm'"],
    );
    assert_fix(
        "%% s : 'm'* 'n' '(' | 'n' ';' ;",
        Cause::OptionalList,
        &["- s : 'm'* 'n' '('", "+ s : 'm'+ 'n' '('", "+ s : 'n' '('"],
    );
}

#[test]
fn an_edit_that_leaves_the_conflict_is_not_offered() {
    // However the empty lists are spelled out, an `x` can still belong to either.
    let all = explained("%% s : a a ; a : %empty | a 'x' ;", Algorithm::Lalr);
    assert!(all[0].fix.as_ref().unwrap().summary.starts_with("let precedence choose"));
    // Nothing can tell two equal rules apart.
    assert!(
        explained("%% s : a | b ; a : a 'x' | 'y' ; b : b 'x' | 'y' ;", Algorithm::Lalr)[0]
            .fix
            .is_none()
    );
}

#[test]
fn an_artefact_names_the_weakest_method_without_it() {
    for (text, method, cure) in [
        ("%% s : 'a' | 'a' 'b' ;", Algorithm::Lr0, Algorithm::Slr),
        ("%% S : L '=' R | R ; L : '*' R | 'i' ; R : L ;", Algorithm::Lr0, Algorithm::Lalr),
        ("%% S : L '=' R | R ; L : '*' R | 'i' ; R : L ;", Algorithm::Slr, Algorithm::Lalr),
        (
            "%% S : 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e' ; A : 'c' ; B : 'c' ;",
            Algorithm::Lalr,
            Algorithm::Ielr,
        ),
        // Bison too has this conflict with `ielr`, and not with `canonical-lr`.
        (
            "%left 'b' %% s : t 'b' 'a' | 'a' 'b' | 'a' | t 'b' ;
             t : u u 'a' | 'b' t | 'b' s 'a' ; u : 'b' 'b' ;",
            Algorithm::Ielr,
            Algorithm::Lr1,
        ),
    ] {
        let found = only_group(text, method);
        assert_eq!(found.verdict, Verdict::Method(cure));
        assert!(found.remedy().unwrap().starts_with(&format!("use `{}`", cure.name())));
    }
}

#[test]
fn lookahead_is_counted_or_left_open() {
    let verdict = |middle: &str| {
        let text = format!("%% s : a {middle} 'x' | b {middle} 'y' ; a : 'n' ; b : 'n' ;");
        only_group(&text, Algorithm::Lalr).verdict
    };
    assert_eq!(verdict("','"), Verdict::Lookahead(2));
    assert_eq!(verdict("',' ','"), Verdict::Lookahead(3));
    assert_eq!(verdict("','+"), Verdict::Undecided);
}

#[test]
fn a_search_that_cannot_end_gives_an_example_for_each_side() {
    // Palindromes are unambiguous, and no amount of lookahead finds their middle.
    let text = printed("%% s : 'a' s 'a' | 'b' s 'b' | %empty ;", Detail::FirstFew);
    assert!(text.contains("reducing to `s` is right for: 'a' • 'a'\n"), "{text}");
    assert!(text.contains("shifting 'a', yacc's choice, is right for: 'a' • 'a' 'a' 'a'\n"));
}

#[test]
fn a_failing_build_shows_the_first_few() {
    let starts: Vec<String> = (0..5).map(|n| format!("'{n}' e{n}")).collect();
    let rules: String = (0..5).map(|n| format!("e{n} : e{n} '+' e{n} | 'n' ;\n")).collect();
    let text = format!("%% s : {} ;\n{rules}", starts.join(" | "));
    let shown = |detail| printed(&text, detail).matches("has two readings").count();
    assert_eq!([Detail::Counts, Detail::FirstFew].map(shown), [0, 3]);
    let rest = "`cargo lalr check --explain` shows the rest: 2 more conflicts";
    assert!(printed(&text, Detail::FirstFew).contains(rest));
}

#[test]
fn many_operators_are_one_cause() {
    let rules: String = (0..40).map(|n| format!("| e \"{n}\" e ")).collect();
    let source = Source::new("test.y", &format!("%% e : 'n' {rules} ;"));
    let grammar = testing::grammar(&source.text);
    let table = testing::table(&grammar, Algorithm::Lalr);
    let all = super::all(&source, &grammar, &Analysis::new(&grammar), &table, Algorithm::Lalr);
    assert_eq!(all.len(), 40 * 40);
    assert!(
        all.iter().all(|found| found.is_ambiguous() && found.group == 0 && found.fix.is_some())
    );
}

#[test]
fn a_long_chain_of_rules_is_explained() {
    // The token after the conflict lies at the bottom of the chain, as does the one before it.
    let chain: String = (0..30_000).map(|n| format!("c{n} : c{} ;\n", n + 1)).collect();
    let text = format!("%% e : e e | c0 ;\n{chain} c30000 : 'n' ;");
    let (grammar, all) = (testing::grammar(&text), explained(&text, Algorithm::Lalr));
    assert_eq!((all.len(), all[0].example().len()), (1, 3));
    assert!(all[0].readings[1].tree.nodes.iter().any(|node| node.depth > 30_000));
    let notes = super::diagnostics(&grammar, &all, Severity::Warning).remove(0).notes;
    assert!(notes.concat().lines().count() < 100);
}

#[test]
fn exponential_derivations_are_not_written_out() {
    let doubling: String = (0..100).map(|n| format!("d{n} : d{0} d{0} ;\n", n + 1)).collect();
    for (last, length) in [("'n'", 0), ("%empty", 5)] {
        let text = format!("%% e : e '+' e | 'x' d0 ;\n{doubling} d100 : {last} ;");
        let found = only_group(&text, Algorithm::Lalr);
        assert_eq!((found.verdict, found.example().len()), (Verdict::Ambiguous, length));
    }
}

#[test]
fn conflicts_at_the_end_of_the_input_are_explained() {
    let text = printed("%% s : s | 'a' ;", Detail::FirstFew);
    assert!(
        text.contains("accepting the input") && text.contains("two readings: 'a' •\n"),
        "{text}"
    );
    let found =
        only_group("%start s t %% s : 'x' ; t : a | b ; a : 'y' ; b : 'y' ;", Algorithm::Lalr);
    assert_eq!((found.verdict, found.example().len()), (Verdict::Ambiguous, 1));
}

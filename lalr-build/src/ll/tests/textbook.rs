//! Published figures.

use pretty_assertions::assert_eq;

use super::{build, parse};
use crate::grammar::{Grammar, Terminal, TerminalSet};
use crate::ll::{Goal, Item, Rewritten, Sets, Work, clash, factor, recursion};
use crate::testing;
use crate::tools::predictive::{Event, Machine};

const G2: &str = "%% S : '(' S ')' R | 'a' R ; R : '+' S | '*' S | %empty ;";
const LEFT_RECURSIVE: &str = "%token num %%
    expr : expr '+' term | expr '-' term | term ; term : term '*' fact | term '/' fact | fact ;
    fact : '-' num | num | '(' expr ')' ;";

fn tokens(grammar: &Grammar, words: &str) -> Vec<Terminal> {
    let terminal = |word: &str| match word {
        "$" => grammar.end,
        "num" => testing::terminal(grammar, word),
        _ => testing::terminal(grammar, &format!("'{word}'")),
    };
    words.split_whitespace().map(terminal).collect()
}

fn set(grammar: &Grammar, words: &str) -> TerminalSet {
    let mut set = grammar.no_terminals();
    tokens(grammar, words).into_iter().for_each(|terminal| _ = set.insert(terminal));
    set
}

/// As the texts write a string of symbols: with no markers, quotes or end marker.
fn spelled(grammar: &Grammar, rewritten: &Rewritten, items: &[Item]) -> String {
    let name = |&item: &Item| match item {
        Item::Terminal(terminal) if terminal != grammar.end => {
            Some(grammar.terminals[terminal].name.replace('\'', ""))
        }
        Item::Goal(goal) => Some(rewritten.goals[goal].name.clone()),
        _ => None,
    };
    items.iter().filter_map(name).collect::<Vec<_>>().join(" ")
}

#[test]
fn which_grammars_are_ll1() {
    let (written, removed, not) = ("as written", "after left-recursion removal", "not as written");
    for (text, wanted) in [
        ("%% S : '(' L ')' | 'x' ; L : S | L ',' S ;", removed),
        ("%% E : E '+' T | T ; T : T '*' F | F ; F : '(' E ')' | 'a' ;", removed),
        (G2, written),
        (
            "%token IDENT %% EXP : EXP ADDOP TERM | TERM ; TERM : TERM MULTOP FACTOR | FACTOR ;
             FACTOR : '(' EXP ')' | IDENT ; ADDOP : '+' | '-' ; MULTOP : '/' | '*' ;",
            removed,
        ),
        (LEFT_RECURSIVE, removed),
        ("%% S : L '=' R | R ; L : '*' R | 'i' ; R : L ;", not),
        ("%% S : 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e' ; A : 'c' ; B : 'c' ;", not),
    ] {
        let (grammar, parser) = build(text);
        let base = recursion::remove(&grammar, &mut Work(1000)).ok().unwrap();
        let base = factor::tidy(&grammar, &base);
        let verdict = if !clash::all(&base, &Sets::new(&grammar, &base)).is_empty() {
            not
        } else if base.goals.iter().all(|goal| goal.takes.is_empty()) {
            written
        } else {
            removed
        };
        assert_eq!(verdict, wanted, "{text}");
        // Factoring mends even the last two.
        assert_eq!(parser.clashes, [], "{text}");
    }
}

#[test]
fn sets_and_table_of_g2() {
    let (grammar, parser) = build(G2);
    assert_eq!(*parser.sets.nullable, [false, true]);
    assert_eq!(*parser.sets.first, [set(&grammar, "a ("), set(&grammar, "+ *")]);
    assert_eq!(*parser.sets.follow, [set(&grammar, ") $"), set(&grammar, ") $")]);

    let row = |goal: Goal, first_rule: usize| -> Vec<Vec<usize>> {
        let cells = tokens(&grammar, "a ( ) + * $").into_iter();
        let cells =
            cells.map(|terminal| parser.row(goal).get(&terminal).cloned().unwrap_or_default());
        cells.map(|cell| cell.iter().map(|at| first_rule + at).collect()).collect()
    };
    assert_eq!(row(Goal(0), 1), [&[2][..], &[1], &[], &[], &[], &[]]);
    assert_eq!(row(Goal(1), 3), [&[][..], &[], &[5], &[3], &[4], &[5]]);
}

#[test]
fn g2_fails_at_the_sixth_token_and_expects_no_end() {
    let (grammar, parser) = build(G2);
    let machine = Machine::new(&grammar, &parser).unwrap();
    let (moves, rejection) = parse(&grammar, &machine, &tokens(&grammar, "( ( a + a ) a )"));
    let expansions = moves.iter().filter_map(|(event, _)| {
        parser.rewritten.productions().position(|production| *event == Event::Expand(production))
    });
    assert_eq!(expansions.map(|at| at + 1).collect::<Vec<_>>(), [1, 1, 2, 3, 2, 5]);
    assert_eq!(rejection, Some((6, set(&grammar, "+ * )").iter().collect())));
}

#[cfg(feature = "cli")]
#[test]
fn a_trace_has_the_top_of_the_stack_first() {
    let (grammar, parser) = build(G2);
    let machine = Machine::new(&grammar, &parser).unwrap();
    let feed = crate::tools::run::Feed::new(&grammar, crate::tools::run::Input::Tokens("'a'"));
    let lines = crate::tools::report::ll::trace(&grammar, &parser, &machine, 0, feed);
    let lines: Vec<_> =
        lines.iter().map(|(stack, at, action)| (&**stack, *at, &**action)).collect();
    assert_eq!(
        lines,
        [
            ("S $", 0, "expand 2 (S : 'a' R {2})"),
            ("'a' R {2} $", 0, "match 'a'"),
            ("R {2} $", 1, "expand 5 (R : {5})"),
            ("{5} {2} $", 1, "reduce 5 (R : %empty)"),
            ("{2} $", 1, "reduce 2 (S : 'a' R)"),
            ("$", 1, "accept"),
        ]
    );
}

#[test]
fn left_recursion_is_removed_as_in_the_text() {
    let (grammar, parser) = build(LEFT_RECURSIVE);
    let rules = parser.rewritten.goals.iter().map(|goal| {
        let rights =
            goal.productions.iter().map(|right| spelled(&grammar, &parser.rewritten, right));
        format!("{}: {}", goal.name, rights.collect::<Vec<_>>().join(" | "))
    });
    assert_eq!(
        rules.collect::<Vec<_>>(),
        [
            "expr: term expr'",
            "expr': + term expr' | - term expr' | ",
            "term: fact term'",
            "term': * fact term' | / fact term' | ",
            "fact: - num | num | ( expr )",
        ]
    );
    for goal in [Goal(0), Goal(2), Goal(4)] {
        assert_eq!(parser.sets.first[goal], set(&grammar, "- ( num"));
    }
}

#[test]
fn the_trace_of_two_plus_three_times_four() {
    let (grammar, parser) = build(LEFT_RECURSIVE);
    let machine = Machine::new(&grammar, &parser).unwrap();
    let (moves, rejection) = parse(&grammar, &machine, &tokens(&grammar, "num + num * num"));
    let stacks = moves.iter().filter(|(event, _)| !matches!(event, Event::Reduce(_)));
    let stacks = stacks.map(|(_, stack)| spelled(&grammar, &parser.rewritten, stack));
    assert_eq!(
        stacks.collect::<Vec<_>>(),
        [
            "expr",
            "term expr'",
            "fact term' expr'",
            "num term' expr'",
            "term' expr'",
            "expr'",
            "+ term expr'",
            "term expr'",
            "fact term' expr'",
            "num term' expr'",
            "term' expr'",
            "* fact term' expr'",
            "fact term' expr'",
            "num term' expr'",
            "term' expr'",
            "expr'",
        ]
    );
    assert_eq!(rejection, None);
}

//! Published figures.

use std::collections::BTreeMap;

use pretty_assertions::assert_eq;

use crate::base::options::Algorithm::{Ielr, Lalr, Lr0, Lr1, Slr};
use crate::grammar::analysis::Analysis;
use crate::lr::automaton::StateId;
use crate::lr::table::{ConflictCounts, Move, weakest_method};
use crate::testing;

const LR0: &str = "%% S : '(' L ')' | 'x' ; L : S | L ',' S ;";
const G4: &str = "%% E : E '+' T | T ; T : T '*' F | F ; F : '(' E ')' | 'a' ;";
const G2: &str = "%% S : '(' S ')' R | 'a' R ; R : '+' S | '*' S | %empty ;";
const KOKOL_ZUMER: &str = "%token IDENT %%
    EXP : EXP ADDOP TERM | TERM ; TERM : TERM MULTOP FACTOR | FACTOR ;
    FACTOR : '(' EXP ')' | IDENT ; ADDOP : '+' | '-' ; MULTOP : '/' | '*' ;";
const LEFT_RECURSIVE: &str = "%token num %%
    expr : expr '+' term | expr '-' term | term ; term : term '*' fact | term '/' fact | fact ;
    fact : '-' num | num | '(' expr ')' ;";
const LALR_NOT_SLR: &str = "%% S : L '=' R | R ; L : '*' R | 'i' ; R : L ;";
const LR1_NOT_LALR: &str =
    "%% S : 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e' ; A : 'c' ; B : 'c' ;";

#[test]
fn states_and_weakest_methods() {
    for (text, cores, ielr, canonical, weakest) in [
        (LR0, 9, 9, 13, Lr0),
        (G4, 12, 12, 22, Slr),
        (G2, 12, 12, 22, Slr),
        (KOKOL_ZUMER, 16, 16, 26, Slr),
        (LEFT_RECURSIVE, 18, 18, 34, Slr),
        (LALR_NOT_SLR, 10, 10, 14, Lalr),
        (LR1_NOT_LALR, 13, 14, 14, Ielr),
    ] {
        let grammar = testing::grammar(text);
        let states = [Lr0, Slr, Lalr, Ielr, Lr1].map(|m| testing::table(&grammar, m).states.len());
        assert_eq!(states, [cores, cores, cores, ielr, canonical], "{text}");
        assert_eq!(weakest_method(&grammar, &Analysis::new(&grammar)), Some(weakest), "{text}");
    }
}

#[test]
fn an_ambiguous_grammar_has_no_method() {
    let grammar = testing::grammar("%% e : e '+' e | 'a' ;");
    assert_eq!(weakest_method(&grammar, &Analysis::new(&grammar)), None);
}

#[test]
fn conflicts_of_the_method_that_is_too_weak() {
    let counts = |text, method| testing::table(&testing::grammar(text), method).conflict_counts();
    assert_eq!(counts(LALR_NOT_SLR, Slr), ConflictCounts { shift_reduce: 1, reduce_reduce: 0 });
    assert_eq!(counts(LR1_NOT_LALR, Lalr), ConflictCounts { shift_reduce: 0, reduce_reduce: 2 });
}

#[test]
fn follow_sets_of_g4() {
    let grammar = testing::grammar(G4);
    let follow = Analysis::new(&grammar).follow(&grammar);
    let terminal = |name| testing::terminal(&grammar, name);
    let [plus, times, close] = ["'+'", "'*'", "')'"].map(terminal);
    let sets: Vec<Vec<_>> = follow.iter().take(3).map(|set| set.iter().collect()).collect();
    let of_term = vec![plus, times, close, grammar.end];
    assert_eq!(sets, [vec![plus, close, grammar.end], of_term.clone(), of_term]);
}

#[test]
fn table_of_g4() {
    // a   +   *   (   )   $    E  T  F
    let published = "
        s5  .   .   s4  .   .    1  2  3
        .   s6  .   .   .   acc  .  .  .
        .   r2  s7  .   r2  r2   .  .  .
        .   r4  r4  .   r4  r4   .  .  .
        s5  .   .   s4  .   .    8  2  3
        .   r6  r6  .   r6  r6   .  .  .
        s5  .   .   s4  .   .    .  9  3
        s5  .   .   s4  .   .    .  .  10
        .   s6  .   .   s11 .    .  .  .
        .   r1  s7  .   r1  r1   .  .  .
        .   r3  r3  .   r3  r3   .  .  .
        .   r5  r5  .   r5  r5   .  .  .";
    let rows: Vec<Vec<&str>> =
        published.trim().lines().map(|row| row.split_whitespace().collect()).collect();
    let grammar = testing::grammar(G4);
    let named = ["'a'", "'+'", "'*'", "'('", "')'"].map(|name| testing::terminal(&grammar, name));
    for method in [Slr, Lalr, Ielr] {
        let table = testing::table(&grammar, method);
        // Each of our states takes the published number of the first cell that leads to it.
        let mut numbers = BTreeMap::from([(StateId(0), 0)]);
        let mut ours = vec![Vec::new(); rows.len()];
        for (id, state) in table.states.enumerate() {
            let row = numbers[&id];
            let mut number = |target, column: usize| {
                let published = rows[row][column].trim_start_matches('s').parse().unwrap();
                *numbers.entry(target).or_insert(published)
            };
            for (column, terminal) in named.into_iter().chain([grammar.end]).enumerate() {
                ours[row].push(match table.entry(&grammar, id, terminal) {
                    Some(Move::Shift(target)) => format!("s{}", number(target, column)),
                    Some(Move::Reduce(rule)) => format!("r{}", rule.0),
                    Some(Move::Accept) => "acc".to_owned(),
                    Some(Move::Error) | None => ".".to_owned(),
                });
            }
            for (column, nonterminal) in (6..9).zip(grammar.nonterminals.ids()) {
                let target = state.goto(nonterminal).map(|to| number(to, column).to_string());
                ours[row].push(target.unwrap_or(".".to_owned()));
            }
        }
        assert_eq!(ours, rows);
    }
}

#[test]
fn reductions_of_g4() {
    let grammar = testing::grammar(G4);
    let sentence: Vec<_> =
        "(a+a)*a".chars().map(|c| testing::terminal(&grammar, &format!("'{c}'"))).collect();
    for method in [Slr, Lalr, Ielr, Lr1] {
        let rules = testing::parse(&grammar, &testing::table(&grammar, method), &sentence).unwrap();
        let numbers: Vec<u32> = rules.iter().map(|rule| rule.0).collect();
        assert_eq!(numbers, [6, 4, 2, 6, 4, 1, 5, 4, 6, 3, 2]);
    }
}

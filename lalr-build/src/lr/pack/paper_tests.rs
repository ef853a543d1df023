//! The `plain` layout against the table that Kokol and Žumer print.

use lalr_rt::__private::{State, Step, Table, Terminal};
use pretty_assertions::assert_eq;

use super::Plain;
use crate::base::options::Algorithm;
use crate::grammar::Grammar;
use crate::testing;

fn paper() -> (Grammar, Plain) {
    let grammar = testing::grammar(include_str!("../../../tests/paper/grammar.y"));
    let plain = Plain::new(&grammar, &testing::table(&grammar, Algorithm::Lalr));
    (grammar, plain)
}

#[test]
fn the_table_is_the_papers() {
    let (_, plain) = paper();
    let entries = plain.targets.iter().zip(&plain.kinds).zip(&plain.symbols);
    let entries = entries.map(|((target, kind), symbol)| format!("{target} {kind:?} {symbol}"));
    let published = include_str!("../../../tests/paper/entries.txt").split(',').map(str::trim);
    assert_eq!(entries.collect::<Vec<_>>(), published.collect::<Vec<_>>());
    assert_eq!(plain.index, [1, 6, 10, 17, 23, 28, 34, 38, 40, 42, 45, 47, 49, 53, 60, 66, 72]);
}

#[test]
fn the_runtime_parses_with_it() {
    let (grammar, plain) = paper();
    let table = plain.runtime();
    let mut input = "'(' IDENT '-' IDENT ')' '/' IDENT $end".split(' ').peekable();
    let (mut stack, mut rules) = (vec![State(0)], Vec::new());
    loop {
        let next = Terminal(testing::terminal(&grammar, input.peek().unwrap()).0 as usize);
        match table.step(stack[stack.len() - 1], next) {
            Step::Shift(target) => {
                stack.push(target);
                input.next();
            }
            Step::Reduce(reduction) => {
                stack.truncate(stack.len() - table.length(reduction));
                stack.push(table.goto(stack[stack.len() - 1], reduction));
                rules.push(reduction.0);
            }
            last => break assert_eq!(last, Step::Accept),
        }
    }
    assert_eq!(rules, [6, 4, 2, 8, 6, 4, 1, 5, 4, 9, 6, 3, 2]);
}

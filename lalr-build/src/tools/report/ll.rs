//! What `cargo lalr` shows of a top-down parser. Productions count from 1, as in the textbooks.

use std::collections::HashMap;

use crate::grammar::{Grammar, Symbol, Terminal, TerminalSet};
use crate::ll::{Goal, Item, Predictive, Production};
use crate::tools::predictive::{Event, Machine};
use crate::tools::report::{TraceLine, columns, short_name, show_reduction};
use crate::tools::run::{self, Feed};

/// A trace shows this many items of the stack, so that it grows linearly.
const MOST_ITEMS: usize = 16;
/// With more tokens, the table is a list for each goal and not a matrix.
const MOST_COLUMNS: usize = 24;

/// The configurations of a parse: the stack with its top first, the tokens matched, and the move.
pub fn trace(
    grammar: &Grammar,
    parser: &Predictive,
    machine: &Machine,
    start: usize,
    feed: Feed,
) -> Vec<TraceLine> {
    let numbers = numbers(parser);
    let show = |stack: &mut dyn Iterator<Item = Item>| {
        let mut names: Vec<String> =
            stack.take(MOST_ITEMS).map(|item| item_name(grammar, parser, item)).collect();
        names.extend(stack.next().map(|_| "…".to_owned()));
        names.join(" ")
    };
    let (mut lines, mut matched) = (Vec::new(), 0);
    let (run, stack) = run::ll::run(grammar, machine, start, feed, |event, stack| {
        let action = match event {
            Event::Expand(production) => {
                let shown = parser.rewritten.show(grammar, production);
                format!("expand {} ({shown})", numbers[&production])
            }
            Event::Match(terminal) => format!("match {}", token(grammar, terminal)),
            Event::Reduce(rule) => show_reduction(grammar, rule),
        };
        lines.push((show(stack), matched, action));
        matched += usize::from(matches!(event, Event::Match(_)));
    });
    let verdict = if run.rejection.is_some() { "error" } else { "accept" };
    lines.push((show(&mut stack.into_iter()), matched, verdict.to_owned()));
    lines
}

pub fn numbers(parser: &Predictive) -> HashMap<Production, usize> {
    parser.rewritten.productions().zip(1..).collect()
}

fn token(grammar: &Grammar, terminal: Terminal) -> &str {
    short_name(grammar, Symbol::Terminal(terminal))
}

fn tokens<'a>(grammar: &'a Grammar, set: &TerminalSet) -> Vec<&'a str> {
    set.iter().map(|terminal| token(grammar, terminal)).collect()
}

fn item_name(grammar: &Grammar, parser: &Predictive, item: Item) -> String {
    match item {
        Item::Terminal(terminal) => token(grammar, terminal).to_owned(),
        _ => parser.rewritten.show_item(grammar, item),
    }
}

/// A goal's cells that are not empty, each with the numbers of its productions.
pub fn cells(
    parser: &Predictive,
    numbers: &HashMap<Production, usize>,
    goal: Goal,
) -> impl Iterator<Item = (Terminal, Vec<usize>)> {
    parser.row(goal).into_iter().map(move |(terminal, cell)| {
        let number = |alternative: usize| numbers[&Production { goal, alternative }];
        (terminal, cell.into_iter().map(number).collect())
    })
}

fn rules(grammar: &Grammar, parser: &Predictive) -> String {
    let written = grammar.rules.ids().filter(|&rule| !grammar.is_start_rule(rule));
    let written: Vec<Vec<String>> =
        written.map(|rule| vec![rule.0.to_string(), grammar.show_rule(rule)]).collect();
    let productions = parser.rewritten.productions().zip(1_usize..);
    let rewritten: Vec<Vec<String>> = productions
        .map(|(one, number)| vec![number.to_string(), parser.rewritten.show(grammar, one)])
        .collect();
    format!(
        "Rules\n\n{}\nRewritten for LL(1), with {{N}} where the action of rule N runs\n\n{}",
        columns("  ", &written),
        columns("  ", &rewritten)
    )
}

fn matrix(grammar: &Grammar, parser: &Predictive) -> Vec<Vec<String>> {
    let numbers = numbers(parser);
    let is_matrix = grammar.terminals.len() <= MOST_COLUMNS;
    let names = grammar.terminals.ids().map(|terminal| token(grammar, terminal).to_owned());
    let header: Vec<String> = [String::new()].into_iter().chain(names).collect();
    let mut rows: Vec<Vec<String>> = is_matrix.then(|| header.clone()).into_iter().collect();
    for (goal, info) in parser.rewritten.goals.enumerate() {
        let mut row = vec![String::new(); if is_matrix { header.len() } else { 2 }];
        row[0].clone_from(&info.name);
        for (terminal, cell) in cells(parser, &numbers, goal) {
            let cell = cell.iter().map(usize::to_string).collect::<Vec<_>>().join("/");
            if is_matrix {
                row[1 + terminal.0 as usize] = cell;
            } else {
                row[1] += &format!("{} {cell}   ", token(grammar, terminal));
            }
        }
        rows.push(row);
    }
    rows
}

/// The rules as written and rewritten, the sets, and the table.
pub fn text(grammar: &Grammar, parser: &Predictive) -> String {
    let sets = &parser.sets;
    let mut rows = vec![["", "FIRST", "FOLLOW"].map(str::to_owned).to_vec()];
    for (goal, info) in parser.rewritten.goals.enumerate() {
        let mut first = tokens(grammar, &sets.first[goal]);
        first.extend(sets.nullable[goal].then_some("ε"));
        let follow = tokens(grammar, &sets.follow[goal]);
        rows.push(vec![info.name.clone(), first.join(" "), follow.join(" ")]);
    }
    format!(
        "{}\nSets\n\n{}\nLL(1) table\n\n{}",
        rules(grammar, parser),
        columns("  ", &rows),
        columns("  ", &matrix(grammar, parser))
    )
}

/// The rules, the table linearised as the paper does an LR table's, and its index. P is for predict.
pub fn listing(grammar: &Grammar, parser: &Predictive) -> String {
    let numbers = numbers(parser);
    let mut entries = vec![["ENTRY", "TARGET", "KIND", "SYMBOL"].map(str::to_owned).to_vec()];
    let mut index: Vec<Vec<String>> = Vec::new();
    for (goal, info) in parser.rewritten.goals.enumerate() {
        index.push(vec![info.name.clone(), entries.len().to_string()]);
        for (terminal, cell) in cells(parser, &numbers, goal) {
            let (entry, symbol) = (entries.len().to_string(), token(grammar, terminal).to_owned());
            entries.push(vec![entry, cell[0].to_string(), "P".to_owned(), symbol]);
        }
    }
    index.push(vec![String::new(), entries.len().to_string()]);
    let (entries, index) = (columns("  ", &entries), columns("  ", &index));
    format!("{}\nTable\n\n{entries}\nIndex\n\n{index}", rules(grammar, parser))
}

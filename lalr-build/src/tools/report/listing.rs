//! The packed table, listed as in Kokol and Žumer, "Generiranje LALR tabel".

use super::{columns, row, short_name};
use crate::base::diagnostic::plural;
use crate::grammar::{Grammar, Origin, Symbol};
use crate::lr::pack::{Array, Packed, Plain};

/// How many numbers of an array stand on a line.
const PER_LINE: usize = 20;

pub fn listing(grammar: &Grammar, packed: &Packed) -> String {
    let sections: Vec<(String, String)> = match packed {
        Packed::Plain(plain) => [
            ("SYMBOLS", symbols(grammar)),
            ("RULES", rules(grammar)),
            ("LINEARISED TABLE", entries(plain)),
            ("REDUCTION TABLE", reductions(plain)),
            ("INDEX", format!("{}\n", numbers(&plain.index))),
        ]
        .map(|(title, body)| (title.to_owned(), body))
        .into(),
        _ => packed.arrays().iter().map(array).collect(),
    };
    let sections = sections.iter().map(|(title, body)| format!("{title}\n\n{body}"));
    sections.collect::<Vec<String>>().join("\n")
}

fn symbols(grammar: &Grammar) -> String {
    let written =
        grammar.nonterminals.enumerate().filter(|(_, info)| info.origin != Origin::Accept);
    let nonterminals = written.map(|(id, _)| (Symbol::Nonterminal(id), "nonterminal"));
    let terminals = grammar.terminals_in_rule_order().into_iter().map(|id| {
        (Symbol::Terminal(id), if id == grammar.end { "end marker" } else { "terminal" })
    });
    let mut rows: Vec<Vec<String>> = vec![row!["CODE", "NAME", "KIND"]];
    for (at, (symbol, kind)) in nonterminals.chain(terminals).enumerate() {
        rows.push(row![at + 1, short_name(grammar, symbol), kind]);
    }
    columns("", &rows)
}

/// As in the paper, the added start rule is left out here, and counted in the tables.
fn rules(grammar: &Grammar) -> String {
    let rows = grammar.rules.ids().skip(1).map(|rule| row![rule.0, grammar.show_rule(rule)]);
    columns("", &rows.collect::<Vec<_>>())
}

fn entries(plain: &Plain) -> String {
    let mut text = String::from("ENTRY TARGET KIND SYMBOL\n");
    for (at, kind) in plain.kinds.iter().enumerate() {
        text += &format!("{} {} {kind:?} {}\n", at + 1, plain.targets[at], plain.symbols[at]);
    }
    text
}

fn reductions(plain: &Plain) -> String {
    let mut text = String::from("TARGET LENGTH LEFT\n");
    for (at, (length, left)) in plain.lengths.iter().zip(&plain.lefts).enumerate() {
        text += &format!("{} {length} {left}\n", at + 1);
    }
    text
}

fn array(array: &Array) -> (String, String) {
    let (name, count) = (array.name.to_uppercase(), array.values.len());
    let lines = array.values.chunks(PER_LINE).map(|line| numbers(line) + "\n");
    (format!("{name}: {count} of {} each", plural(array.width, "byte")), lines.collect())
}

fn numbers(values: &[u32]) -> String {
    values.iter().map(u32::to_string).collect::<Vec<String>>().join(" ")
}

//! Helpers for unit tests: grammars from text, and seeded random grammars.

use std::fmt::Write;

use crate::base::diagnostic::{Diagnostics, Severity};
use crate::base::options::Algorithm;
use crate::base::source::Source;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::lower;
use crate::lr::automaton;
use crate::lr::automaton::StateId;
use crate::lr::table::{Move, Table};
use crate::syntax::{self, Braces};

/// Panics with the diagnostics if `text` has an error.
pub fn grammar(text: &str) -> Grammar {
    let source = Source::new("test.y", text);
    let mut found = Diagnostics::default();
    syntax::read(&source, Braces::AnyLanguage, &mut found)
        .and_then(|file| lower::lower(&file, &mut found))
        .unwrap_or_else(|_| {
            panic!("{}", found.render(&source, Severity::Error, Severity::Error, false))
        })
}

pub fn table(grammar: &Grammar, algorithm: Algorithm) -> Table {
    Table::new(grammar, automaton::build(grammar, &Analysis::new(grammar), algorithm).unwrap())
}

/// The terminal that messages spell as `name`.
pub fn terminal(grammar: &Grammar, name: &str) -> Terminal {
    let found = grammar.terminals.ids().find(|&id| grammar.terminals[id].name == name);
    found.unwrap_or_else(|| panic!("no terminal {name}"))
}

/// The reductions of `sentence`, or the position of the token at which `table` rejects it.
pub fn parse(
    grammar: &Grammar,
    table: &Table,
    sentence: &[Terminal],
) -> Result<Vec<RuleId>, usize> {
    let (mut stack, mut reductions, mut at) = (vec![StateId(0)], Vec::new(), 0);
    loop {
        let next = sentence.get(at).copied().unwrap_or(grammar.end);
        match table.action(grammar, stack[stack.len() - 1], next) {
            Move::Shift(target) => {
                stack.push(target);
                at += 1;
            }
            Move::Reduce(id) => {
                let rule = &grammar.rules[id];
                stack.truncate(stack.len() - rule.right.len());
                stack.push(table.states[stack[stack.len() - 1]].goto(rule.left).unwrap());
                reductions.push(id);
            }
            Move::Accept => return Ok(reductions),
            Move::Error => return Err(at),
        }
    }
}

/// What a random grammar may have.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub precedence: bool,
    pub empty_rules: bool,
}

impl Shape {
    /// Each of the four shapes in turn.
    pub fn of(seed: u64) -> Self {
        Self { precedence: seed & 1 == 1, empty_rules: seed & 2 == 2 }
    }
}

/// The yacc text of a small grammar over `'a'`, `'b'`, …, which `grammar` accepts. It may have
/// conflicts, cycles and unreachable rules.
pub fn random_grammar(seed: u64, shape: Shape) -> String {
    let mut rng = fastrand::Rng::with_seed(seed);
    let (terminals, nonterminals) = (rng.u8(2..=6), rng.u8(2..=6));
    let terminal = |index: u8| format!("'{}'", char::from(b'a' + index));
    let mut text = String::new();
    let mut ranked: Vec<u8> =
        (0..terminals).filter(|_| shape.precedence && rng.u8(..4) > 0).collect();
    rng.shuffle(&mut ranked);
    for level in ranked.chunks(rng.usize(1..=2)) {
        let directive = ["left", "left", "right", "nonassoc", "precedence"][rng.usize(..5)];
        let names: Vec<String> = level.iter().map(|&index| terminal(index)).collect();
        writeln!(text, "%{directive} {}", names.join(" ")).unwrap();
    }
    text += "%%\n";
    for left in 0..nonterminals {
        let mut alternatives: Vec<String> = Vec::new();
        for alternative in 0..rng.u8(1..=3) + u8::from(left == 0) {
            // The first alternative leads only to later nonterminals, so each derives a sentence.
            let least = if alternative == 0 { left + 1 } else { 0 };
            let length = if shape.empty_rules && rng.u8(..5) == 0 { 0 } else { rng.u8(1..=3) };
            let mut words: Vec<String> = (0..length)
                .map(|_| match least < nonterminals && rng.u8(..9) < 4 {
                    true => format!("n{}", rng.u8(least..nonterminals)),
                    false => terminal(rng.u8(..terminals)),
                })
                .collect();
            if let Some(&index) = rng.choice(&ranked).filter(|_| rng.u8(..4) == 0) {
                words.push(format!("%prec {}", terminal(index)));
            }
            alternatives.push(words.join(" "));
        }
        writeln!(text, "n{left} : {} ;", alternatives.join(" | ")).unwrap();
    }
    text
}

//! Nullable, FIRST and FOLLOW, and derivations of a nonterminal from itself.

use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, TerminalSet};
use crate::index::IdVec;
use crate::lean::{CollectVec, LeanSort};

#[derive(Clone, Debug)]
pub struct Analysis {
    pub nullable: IdVec<Nonterminal, bool>,
    /// Without ε, which `nullable` stands for.
    pub first: IdVec<Nonterminal, TerminalSet>,
}

impl Analysis {
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = deriving(grammar, false);
        let first = outermost(grammar, &nullable, |right, at| right[at]);
        Self { nullable, first }
    }

    #[inline(always)]
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(nonterminal) if self.nullable[nonterminal])
    }

    /// Adds FIRST of `symbols` to `set`, and returns whether they are all nullable.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        symbols.iter().all(|&symbol| {
            match symbol {
                Symbol::Terminal(terminal) => set.insert(terminal),
                Symbol::Nonterminal(nonterminal) => set.union_with(&self.first[nonterminal]),
            };
            self.is_nullable(symbol)
        })
    }

    /// The terminals that can end each nonterminal.
    pub fn last(&self, grammar: &Grammar) -> IdVec<Nonterminal, TerminalSet> {
        outermost(grammar, &self.nullable, |right, at| right[right.len() - 1 - at])
    }

    pub fn follow(&self, grammar: &Grammar) -> IdVec<Nonterminal, TerminalSet> {
        let count = grammar.nonterminals.len();
        let mut follow = IdVec::filled(count, grammar.no_terminals());
        let mut ends: Relation<Nonterminal> = IdVec::filled(count, Vec::new());
        for start in &grammar.starts {
            follow[grammar.rules[start.rule].left].insert(grammar.end);
        }
        for rule in grammar.rules.iter() {
            for (at, &symbol) in rule.right.iter().enumerate() {
                if let Symbol::Nonterminal(inner) = symbol
                    && self.add_first(&rule.right[at + 1..], &mut follow[inner])
                {
                    ends[inner].push(rule.left);
                }
            }
        }
        digraph::close(&ends, &mut follow);
        follow
    }

    /// For each set of nonterminals that derive themselves and nothing more, the rules that do it.
    pub fn cycles(&self, grammar: &Grammar) -> Vec<Vec<RuleId>> {
        let alone = |rule: RuleId| {
            let right = &grammar.rules[rule].right;
            let needed = right.iter().filter(|&&symbol| !self.is_nullable(symbol)).count();
            right.iter().filter_map(move |&symbol| match symbol {
                Symbol::Nonterminal(inner) if needed == usize::from(!self.nullable[inner]) => {
                    Some(inner)
                }
                _ => None,
            })
        };
        let derives: Relation<Nonterminal> = grammar
            .nonterminals
            .iter()
            .map(|info| info.rules.iter().flat_map(|&rule| alone(rule)).collect_vec())
            .collect();
        let cyclic = digraph::components(&derives)
            .into_iter()
            .filter(|set| digraph::is_cycle(&derives, set));
        cyclic
            .map(|mut set| {
                set.lean_sort();
                let rules =
                    set.iter().flat_map(|&member| &grammar.nonterminals[member].rules).copied();
                rules
                    .filter(|&rule| alone(rule).any(|inner| set.binary_search(&inner).is_ok()))
                    .collect_vec()
            })
            .collect_vec()
    }
}

/// FIRST, or LAST: `nth` gives a rule's symbols from the end in question.
fn outermost(
    grammar: &Grammar,
    nullable: &IdVec<Nonterminal, bool>,
    nth: fn(&[Symbol], usize) -> Symbol,
) -> IdVec<Nonterminal, TerminalSet> {
    let mut sets = IdVec::filled(nullable.len(), grammar.no_terminals());
    let mut begins: Relation<Nonterminal> = IdVec::filled(nullable.len(), Vec::new());
    for rule in grammar.rules.iter() {
        for at in 0..rule.right.len() {
            match nth(&rule.right, at) {
                Symbol::Terminal(terminal) => {
                    sets[rule.left].insert(terminal);
                    break;
                }
                Symbol::Nonterminal(inner) => {
                    begins[rule.left].push(inner);
                    if !nullable[inner] {
                        break;
                    }
                }
            }
        }
    }
    digraph::close(&begins, &mut sets);
    sets
}

/// Which nonterminals derive a sentence: any, or without `terminals_allowed` the empty one.
pub fn deriving(grammar: &Grammar, terminals_allowed: bool) -> IdVec<Nonterminal, bool> {
    let mut waiting: IdVec<Nonterminal, Vec<RuleId>> =
        IdVec::filled(grammar.nonterminals.len(), Vec::new());
    let mut missing: IdVec<RuleId, usize> = IdVec::filled(grammar.rules.len(), 0);
    for (id, rule) in grammar.rules.enumerate() {
        for &symbol in &rule.right {
            match symbol {
                Symbol::Nonterminal(inner) => waiting[inner].push(id),
                Symbol::Terminal(_) if terminals_allowed => continue,
                Symbol::Terminal(_) => {}
            }
            missing[id] += 1;
        }
    }
    let mut derives = IdVec::filled(grammar.nonterminals.len(), false);
    let mut complete: Vec<RuleId> = missing.ids().filter(|&rule| missing[rule] == 0).collect_vec();
    while let Some(rule) = complete.pop() {
        let left = grammar.rules[rule].left;
        derives[left] = true;
        for user in std::mem::take(&mut waiting[left]) {
            missing[user] -= 1;
            if missing[user] == 0 {
                complete.push(user);
            }
        }
    }
    derives
}

//! Nullable, FIRST and FOLLOW, and derivations of a nonterminal from itself.

use crate::base::digraph::{self, Relation};
use crate::base::index::{Id, IdVec};
use crate::base::sorted::SortedSet;
use crate::grammar::{Grammar, Nonterminal, Rule, RuleId, Symbol, TerminalSet};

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
        let mut derives: Relation<Nonterminal> = IdVec::filled(self.nullable.len(), Vec::new());
        for rule in grammar.rules.iter() {
            derives[rule.left].append(&mut self.derived_alone(rule));
        }
        let mut cycles = Vec::new();
        for members in digraph::cycles(&derives) {
            let (members, mut rules) = (SortedSet::from(members), Vec::new());
            for &member in members.iter() {
                for &rule in &grammar.nonterminals[member].rules {
                    if self
                        .derived_alone(&grammar.rules[rule])
                        .iter()
                        .any(|inner| members.contains(inner))
                    {
                        rules.push(rule);
                    }
                }
            }
            cycles.push(rules);
        }
        cycles
    }

    /// The nonterminals of `rule` beside which all can be empty.
    fn derived_alone(&self, rule: &Rule) -> Vec<Nonterminal> {
        let needed = rule.right.iter().filter(|&&symbol| !self.is_nullable(symbol)).count();
        let mut alone = Vec::new();
        for &symbol in &rule.right {
            if let Symbol::Nonterminal(inner) = symbol
                && needed == usize::from(!self.nullable[inner])
            {
                alone.push(inner);
            }
        }
        alone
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
    let mut needs = Vec::new();
    for rule in grammar.rules.iter() {
        let mut inner = Vec::new();
        for &symbol in &rule.right {
            if let Symbol::Nonterminal(nonterminal) = symbol {
                inner.push(nonterminal);
            }
        }
        if terminals_allowed || inner.len() == rule.right.len() {
            needs.push((rule.left, inner));
        }
    }
    grounded(grammar.nonterminals.len(), &needs)
}

/// Which of `count` nonterminals have a rule whose own nonterminals are all grounded in turn.
pub fn grounded<N: Id>(count: usize, rules: &[(N, Vec<N>)]) -> IdVec<N, bool> {
    let mut waiting: IdVec<N, Vec<usize>> = IdVec::filled(count, Vec::new());
    let mut missing: Vec<usize> = rules.iter().map(|(_, inner)| inner.len()).collect();
    let mut complete: Vec<usize> = (0..rules.len()).filter(|&rule| missing[rule] == 0).collect();
    for (rule, (_, inner)) in rules.iter().enumerate() {
        for &nonterminal in inner {
            waiting[nonterminal].push(rule);
        }
    }
    let mut is_grounded = IdVec::filled(count, false);
    while let Some(rule) = complete.pop() {
        let left = rules[rule].0;
        is_grounded[left] = true;
        for user in std::mem::take(&mut waiting[left]) {
            missing[user] -= 1;
            if missing[user] == 0 {
                complete.push(user);
            }
        }
    }
    is_grounded
}

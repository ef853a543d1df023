//! Shortest derivations, by Knuth's "A Generalization of Dijkstra's Algorithm" (1977).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Sentence;
use super::steps::StepsLeft;
use super::tree::{NodeKind, Tree};
use crate::base::index::{Id, IdVec};
use crate::base::sorted::SortedMap;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Nonterminal, RuleId, Start, Symbol, Terminal};
use crate::lr::automaton::{Item, StateId};

/// About the number of tokens. It is 0 exactly for what can be empty.
pub type Cost = u64;

/// Shortest sentences can be exponentially long. With this cap, no sum overflows.
const MOST_COST: Cost = 1 << 32;
/// No input holds `error`, so examples avoid it.
const ERROR_COST: Cost = 100;
/// A token more in an example is as bad as this many rules more in its tree.
pub const TOKEN_PRICE: Cost = 4;
const LONGEST_SENTENCE: usize = 10_000;

/// For each nonterminal that can begin with some terminal, the item before whose dot all is empty
/// and whose next symbol leads to that terminal soonest.
pub type Leads = SortedMap<Nonterminal, Item>;

pub struct Shortest<'a> {
    grammar: &'a Grammar,
    best: IdVec<Nonterminal, (Cost, RuleId)>,
    /// For each rule, the cost of its symbols from each position on.
    rests: IdVec<RuleId, Vec<Cost>>,
    /// The items in which a symbol is next, and all before it can be empty.
    corners: SortedMap<Symbol, Vec<Item>>,
}

impl<'a> Shortest<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &Analysis) -> Self {
        let best = IdVec::filled(grammar.nonterminals.len(), (Cost::MAX, RuleId(0)));
        let mut shortest =
            Self { grammar, best, rests: IdVec::default(), corners: SortedMap::new() };
        shortest.find_best_rules();
        for (id, rule) in grammar.rules.enumerate() {
            let mut rests = vec![0; rule.right.len() + 1];
            for at in (0..rule.right.len()).rev() {
                rests[at] = rests[at + 1] + shortest.cost(&rule.right[at..=at]);
            }
            shortest.rests.push(rests);
            for (dot, &symbol) in (0..).zip(&rule.right) {
                shortest.corners.or_default(symbol).push(Item { rule: id, dot });
                if !analysis.is_nullable(symbol) {
                    break;
                }
            }
        }
        shortest
    }

    fn find_best_rules(&mut self) {
        let rules = &self.grammar.rules;
        let mut users: IdVec<Nonterminal, Vec<RuleId>> = IdVec::filled(self.best.len(), Vec::new());
        let mut missing: IdVec<RuleId, usize> = IdVec::filled(rules.len(), 0);
        let mut ready = BinaryHeap::new();
        for (id, rule) in rules.enumerate() {
            for &symbol in &rule.right {
                if let Symbol::Nonterminal(inner) = symbol {
                    users[inner].push(id);
                    missing[id] += 1;
                }
            }
            if missing[id] == 0 {
                ready.push(Reverse((self.cost(&rule.right), id)));
            }
        }
        while let Some(Reverse((cost, rule))) = ready.pop() {
            let left = rules[rule].left;
            if self.best[left].0 != Cost::MAX {
                continue;
            }
            self.best[left] = (cost, rule);
            for &user in &users[left] {
                missing[user] -= 1;
                if missing[user] == 0 {
                    ready.push(Reverse((self.cost(&rules[user].right), user)));
                }
            }
        }
    }

    pub fn cost(&self, symbols: &[Symbol]) -> Cost {
        let costs = symbols.iter().map(|&symbol| match symbol {
            Symbol::Terminal(terminal) if Some(terminal) == self.grammar.error => ERROR_COST,
            Symbol::Terminal(_) => 1,
            Symbol::Nonterminal(inner) => self.best[inner].0,
        });
        costs.sum::<Cost>().min(MOST_COST)
    }

    /// What using `item` adds to an example: chiefly what follows its next symbol, then the rule.
    pub fn price(&self, item: Item) -> Cost {
        TOKEN_PRICE * self.rests[item.rule][item.dot as usize + 1].min(MOST_COST) + 1
    }

    pub fn leads(&self, terminal: Terminal, steps_left: &mut StepsLeft) -> Option<Leads> {
        let mut leads = Leads::new();
        let mut reached = (0, Symbol::Terminal(terminal));
        let mut pending: BinaryHeap<Reverse<(Cost, Item)>> = BinaryHeap::new();
        loop {
            for &item in self.corners.get(&reached.1).map_or(&[][..], Vec::as_slice) {
                steps_left.spend(1)?;
                pending.push(Reverse((reached.0 + self.price(item), item)));
            }
            reached = loop {
                let Some(Reverse((cost, item))) = pending.pop() else { return Some(leads) };
                let left = self.grammar.rules[item.rule].left;
                if !leads.contains_key(&left) {
                    leads.insert(left, item);
                    break (cost, Symbol::Nonterminal(left));
                }
            };
        }
    }

    /// The shortest sentence that `tree` can stand for, unless it is too long.
    pub fn sentence(&self, tree: &Tree, steps_left: &mut StepsLeft) -> Option<Sentence> {
        let is_root = |start: &Start| tree.nodes[0].kind == NodeKind::Rule(start.rule);
        let start = StateId::new(self.grammar.starts.iter().position(is_root)?);
        let mut sentence = Sentence { start, terminals: Vec::new(), dot: 0 };
        let mut pending: Vec<Symbol> = Vec::new();
        for node in &tree.nodes {
            match node.kind {
                NodeKind::Leaf(symbol) => pending.push(symbol),
                NodeKind::Dot => sentence.dot = sentence.terminals.len(),
                NodeKind::Rule(_) | NodeKind::Empty(_) => {}
            }
            while let Some(symbol) = pending.pop() {
                steps_left.spend(1)?;
                match symbol {
                    Symbol::Terminal(terminal) => sentence.terminals.push(terminal),
                    Symbol::Nonterminal(inner) => match self.best[inner] {
                        (0, _) => {}
                        (MOST_COST, _) => return None,
                        (_, rule) => pending.extend(self.grammar.rules[rule].right.iter().rev()),
                    },
                }
                if sentence.terminals.len() > LONGEST_SENTENCE {
                    return None;
                }
            }
        }
        Some(sentence)
    }
}

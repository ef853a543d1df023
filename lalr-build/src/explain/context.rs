//! What every search needs to know of the grammar and its table.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ParserAction;
use super::shortest::{Cost, Shortest, TOKEN_PRICE};
use crate::base::digraph::Relation;
use crate::base::index::IdVec;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal, TerminalSet};
use crate::lr::automaton::{self, Item, StateId};
use crate::lr::table::Table;

/// Two actions that compete for a terminal in a state.
#[derive(Clone, Copy, Debug)]
pub struct ActionPair {
    pub state: StateId,
    pub terminal: Terminal,
    pub actions: [ParserAction; 2],
}

pub struct Context<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub table: &'a Table,
    pub shortest: Shortest<'a>,
    pub follow: IdVec<Nonterminal, TerminalSet>,
    pub predecessors: Relation<StateId>,
    /// The cost of the cheapest way from a start state, and the state before the last on it.
    pub approach: IdVec<StateId, (Cost, Option<StateId>)>,
}

impl<'a> Context<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis, table: &'a Table) -> Self {
        let mut context = Self {
            grammar,
            analysis,
            table,
            shortest: Shortest::new(grammar, analysis),
            follow: analysis.follow(grammar),
            predecessors: automaton::predecessors(&table.states),
            approach: IdVec::filled(table.states.len(), (Cost::MAX, None)),
        };
        context.find_approaches();
        context
    }

    fn find_approaches(&mut self) {
        let mut pending = BinaryHeap::new();
        for start in self.table.states.ids().take(self.grammar.starts.len()) {
            self.approach[start].0 = 0;
            pending.push(Reverse((0, start)));
        }
        while let Some(Reverse((cost, state))) = pending.pop() {
            for target in self.table.states[state].successors() {
                // Every way into a state costs the same, so the first to reach it is the cheapest.
                if self.approach[target].0 == Cost::MAX {
                    self.approach[target] = (cost + self.entry_cost(target), Some(state));
                    pending.push(Reverse((self.approach[target].0, target)));
                }
            }
        }
    }

    /// The cost of the symbol that leads into `state`, which is no start state.
    pub fn entry_cost(&self, state: StateId) -> Cost {
        let item = self.table.states[state].kernel[0].retreated();
        TOKEN_PRICE * self.shortest.cost(&item.rest(self.grammar)[..1]) + 1
    }

    #[inline(always)]
    pub fn left(&self, item: Item) -> Nonterminal {
        self.grammar.rules[item.rule].left
    }

    /// The predecessors of each of `states`, with repeats.
    pub fn before(&self, states: &[StateId]) -> Vec<StateId> {
        let mut all = Vec::new();
        for &state in states {
            all.extend_from_slice(&self.predecessors[state]);
        }
        all
    }

    /// The items of `state` in which `child` is next.
    pub fn parents(&self, state: StateId, child: Nonterminal) -> impl Iterator<Item = Item> {
        let target = self.table.states[state].goto(child);
        let kernel = target.map_or(&[][..], |target| &self.table.states[target].kernel);
        kernel.iter().map(|item| item.retreated())
    }

    /// The symbols after the dot. The end marker follows a start rule.
    pub fn rest(&self, item: Item) -> impl Iterator<Item = Symbol> + Clone {
        let end = self.grammar.is_start_rule(item.rule).then_some(self.grammar.end);
        item.rest(self.grammar).iter().copied().chain(end.map(Symbol::Terminal))
    }

    #[inline(always)]
    pub fn can_begin(&self, symbol: Symbol, terminal: Terminal) -> bool {
        match symbol {
            Symbol::Terminal(own) => own == terminal,
            Symbol::Nonterminal(inner) => self.analysis.first[inner].contains(terminal),
        }
    }

    /// Whether `symbols` can begin with `terminal`. `None` if they cannot, but can be empty.
    pub fn begins(
        &self,
        symbols: impl IntoIterator<Item = Symbol>,
        terminal: Terminal,
    ) -> Option<bool> {
        for symbol in symbols {
            if self.can_begin(symbol, terminal) {
                return Some(true);
            }
            if !self.analysis.is_nullable(symbol) {
                return Some(false);
            }
        }
        None
    }
}

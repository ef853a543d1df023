//! How lookaheads flow from a state's kernel to its other items. That depends only on the LR(0)
//! core, so it is worked out once for all LR(1) states that share one.

use std::cell::OnceCell;

use super::{Automaton, Item, State, StateId};
use crate::base::bitset::BitSet;
use crate::base::digraph::{self, Relation};
use crate::base::index::{Id, IdVec, define_id};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Nonterminal, TerminalSet};

define_id! {
    /// An item's position in its kernel.
    KernelItem
}
define_id! {
    /// A nonterminal's position among a state's gotos. Its rules are those of the closure.
    Predicted
}

/// The lookahead of each kernel item.
pub type Lookaheads = Vec<TerminalSet>;

/// Where an item's lookahead comes from.
pub enum LookaheadSource<'a> {
    Kernel(KernelItem),
    /// Denny and Malloy's `always_follows` and `follow_kernel_items`.
    Closure {
        always: &'a TerminalSet,
        inherited: &'a BitSet<KernelItem>,
    },
}

struct ClosureLookaheads {
    always: IdVec<Predicted, TerminalSet>,
    inherited: IdVec<Predicted, BitSet<KernelItem>>,
}

pub struct Flow<'a> {
    pub grammar: &'a Grammar,
    pub cores: &'a Automaton,
    analysis: &'a Analysis,
    closures: IdVec<StateId, OnceCell<ClosureLookaheads>>,
}

impl<'a> Flow<'a> {
    pub fn new(grammar: &'a Grammar, analysis: &'a Analysis, cores: &'a Automaton) -> Self {
        Self { grammar, cores, analysis, closures: cores.iter().map(|_| OnceCell::new()).collect() }
    }

    pub fn source(&self, core: StateId, item: Item) -> LookaheadSource<'_> {
        let state = &self.cores[core];
        if item.dot > 0 || self.grammar.is_start_rule(item.rule) {
            return LookaheadSource::Kernel(KernelItem::new(
                state.kernel.partition_point(|&k| k < item),
            ));
        }
        let closure = self.closures[core].get_or_init(|| self.close(state));
        let left = predicted(state, self.grammar.rules[item.rule].left);
        LookaheadSource::Closure {
            always: &closure.always[left],
            inherited: &closure.inherited[left],
        }
    }

    /// The lookahead of an item of `core`, given those of the kernel.
    pub fn lookahead(&self, core: StateId, kernel: &Lookaheads, item: Item) -> TerminalSet {
        match self.source(core, item) {
            LookaheadSource::Kernel(own) => kernel[own.index()].clone(),
            LookaheadSource::Closure { always, inherited } => {
                let mut set = always.clone();
                for from in inherited.iter() {
                    set.union_with(&kernel[from.index()]);
                }
                set
            }
        }
    }

    /// The lookaheads that a transition from `core` brings to the kernel of `target`.
    pub fn carry(&self, core: StateId, kernel: &Lookaheads, target: StateId) -> Lookaheads {
        let items = self.cores[target].kernel.iter();
        items.map(|item| self.lookahead(core, kernel, item.retreated())).collect()
    }

    /// The lookaheads of a state where a start symbol begins.
    pub fn initial(&self) -> Lookaheads {
        let mut set = self.grammar.no_terminals();
        set.insert(self.grammar.end);
        vec![set]
    }

    fn close(&self, state: &State) -> ClosureLookaheads {
        let (grammar, count) = (self.grammar, state.gotos.len());
        let mut always = IdVec::filled(count, grammar.no_terminals());
        let mut inherited = IdVec::filled(count, BitSet::empty(state.kernel.len()));
        let mut includes: Relation<Predicted> = IdVec::filled(count, Vec::new());
        for (inner, &(_, target)) in always.ids().zip(&state.gotos) {
            for &item in &self.cores[target].kernel {
                if !self.analysis.add_first(item.rest(grammar), &mut always[inner]) {
                    continue;
                }
                match state.kernel.binary_search(&item.retreated()) {
                    Ok(at) => _ = inherited[inner].insert(KernelItem::new(at)),
                    Err(_) => includes[inner].push(predicted(state, grammar.rules[item.rule].left)),
                }
            }
        }
        digraph::close(&includes, &mut always);
        digraph::close(&includes, &mut inherited);
        ClosureLookaheads { always, inherited }
    }
}

fn predicted(state: &State, nonterminal: Nonterminal) -> Predicted {
    Predicted::new(state.gotos.partition_point(|(on, _)| on.0 < nonterminal.0))
}

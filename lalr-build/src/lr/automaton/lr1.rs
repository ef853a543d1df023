//! Canonical LR(1), after Knuth, "On the Translation of Languages from Left to Right" (1965).
//! A state is an LR(0) core with a lookahead for each kernel item.

use std::collections::HashMap;
use std::rc::Rc;

use super::flow::{Flow, Lookaheads};
use super::{Automaton, Item, StateId};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::index::IdVec;
use crate::base::limits::{self, CANONICAL_STATES};
use crate::base::problem::Problem;

/// Words of lookahead that the transitions carry, in all.
const SIZE: usize = 2 * limits::AUTOMATON_SIZE;

type StateKey = Rc<(StateId, Lookaheads)>;

#[derive(Default)]
struct CanonicalStates {
    keys: IdVec<StateId, StateKey>,
    by_key: HashMap<StateKey, StateId>,
    size: usize,
}

impl CanonicalStates {
    fn with(&mut self, core: StateId, lookaheads: Lookaheads) -> StateId {
        let entry = self.by_key.entry(Rc::new((core, lookaheads)));
        *entry.or_insert_with_key(|key| self.keys.push(Rc::clone(key)))
    }
}

pub fn build(flow: &Flow) -> Result<Automaton, Diagnostic> {
    let grammar = flow.grammar;
    let words = grammar.terminals.len().div_ceil(64);
    let mut states = CanonicalStates::default();
    for core in flow.cores.ids().take(grammar.starts.len()) {
        states.with(core, flow.initial());
    }
    let mut automaton = Automaton::default();
    while let Some(key) = states.keys.get(automaton.len()).cloned() {
        let (core, lookaheads) = (key.0, &key.1);
        let mut state = flow.cores[core].clone();
        for target in state.successors_mut() {
            let carried = flow.carry(core, lookaheads, *target);
            states.size += carried.len() * words;
            *target = states.with(*target, carried);
        }
        for reduction in &mut state.reductions {
            let item = Item::complete(grammar, reduction.rule);
            reduction.lookahead = flow.lookahead(core, lookaheads, item);
        }
        states.size += state.reductions.len() * words;
        automaton.push(state);
        if states.keys.len() > CANONICAL_STATES {
            return Err(too_large(format!("{CANONICAL_STATES} states")));
        }
        if states.size > SIZE {
            let found = states.keys.len();
            return Err(too_large(format!("{SIZE} words of lookahead, at {found} states")));
        }
    }
    Ok(automaton)
}

fn too_large(limit: String) -> Diagnostic {
    let message = format!("the canonical LR(1) automaton passes the limit of {limit}");
    Diagnostic::new(Problem::Limit, Severity::Error, message)
        .help("`ielr` accepts the same sentences, with about as many states as LALR(1)")
}

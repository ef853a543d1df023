//! Which stronger method does not have a conflict.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::ParserAction;
use super::context::{ActionPair, Context};
use crate::base::options::Algorithm;
use crate::lr::automaton::{self, Item};
use crate::lr::table::{Conflict, Table};

/// A method's conflicts, by the kernel of their state.
type Conflicts = HashMap<Vec<Item>, Vec<Conflict>>;

/// Each table is built when it is first asked about. `None` is one that passed a limit.
pub struct StrongerMethods(Vec<(Algorithm, OnceCell<Option<Conflicts>>)>);

impl StrongerMethods {
    pub fn than(algorithm: Algorithm) -> Self {
        use Algorithm::{Ielr, Lalr, Lr1, Slr};
        let stronger =
            [Slr, Lalr, Ielr, Lr1].iter().filter(|&&method| method as u8 > algorithm as u8);
        Self(stronger.map(|&method| (method, OnceCell::new())).collect())
    }

    /// The weakest in which the two actions compete in no state with this kernel.
    ///
    /// Canonical LR(1) is costly, and does better than IELR(1) only where a lookahead comes from a
    /// context that precedence has cut off. So it is tried only if an action `is_never_right`.
    pub fn without(
        &self,
        context: &Context,
        pair: ActionPair,
        is_never_right: bool,
    ) -> Option<Algorithm> {
        let kernel = &context.table.states[pair.state].kernel;
        let is_same = |conflict: &Conflict| {
            conflict.terminal == pair.terminal
                && pair.actions.iter().all(|action| match action {
                    ParserAction::Shift(_) => conflict.has_shift,
                    ParserAction::Reduce(rule) => conflict.rules.contains(rule),
                })
        };
        let mut methods =
            self.0.iter().filter(|(method, _)| is_never_right || *method != Algorithm::Lr1);
        methods.find_map(|(method, known)| {
            let conflicts = known.get_or_init(|| conflicts(context, *method)).as_ref()?;
            (!conflicts.get(kernel).is_some_and(|all| all.iter().any(is_same))).then_some(*method)
        })
    }
}

fn conflicts(context: &Context, method: Algorithm) -> Option<Conflicts> {
    let automaton = automaton::build(context.grammar, context.analysis, method).ok()?;
    let table = Table::new(context.grammar, automaton);
    let mut conflicts = Conflicts::new();
    for (state, mut row) in table.states.into_iter().zip(table.rows) {
        conflicts.entry(state.kernel).or_default().append(&mut row.conflicts);
    }
    Some(conflicts)
}

//! Shrinks the automaton before it is packed.
//!
//! - A state that only reduces becomes that reduction, which fuses the shift before it with it.
//! - Rules with no effect are one reduction if they have the same left side and length.
//! - A goto to a unit rule with no effect goes on to where that leads.
//! - Each nonterminal's commonest goto becomes its default.

use std::collections::HashMap;

use super::Observed;
use crate::base::digraph::{self, Relation};
use crate::base::index::IdVec;
use crate::base::sorted::Sort;
use crate::grammar::{Grammar, Nonterminal, RuleId};
use crate::lr::automaton::StateId;
use crate::lr::table::Table;

/// What a cell can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Target {
    State(StateId),
    /// A state that only reduces by this rule, which is not empty.
    Fused(RuleId),
    Reduce(RuleId),
    Accept,
    Error,
}

/// A nonterminal's gotos, sorted by the state that they leave.
type Column = Vec<(StateId, Target)>;

pub struct Reduced {
    /// What stands for each rule.
    pub rules: IdVec<RuleId, RuleId>,
    /// What stands for each state.
    pub states: IdVec<StateId, Target>,
    /// The nonterminal whose column each uses. The columns of the others are empty.
    pub owners: IdVec<Nonterminal, Nonterminal>,
    pub columns: IdVec<Nonterminal, Column>,
}

impl Reduced {
    /// Passing over a unit rule saves time, and is done where it adds at most `spare_entries` to a column.
    pub fn new(grammar: &Grammar, table: &Table, observed: Observed, spare_entries: usize) -> Self {
        let is_silent: IdVec<RuleId, bool> = grammar
            .rules
            .ids()
            .map(|rule| observed == Observed::Actions && grammar.is_silent(rule))
            .collect();
        let mut first_alike: HashMap<(Nonterminal, usize), RuleId> = HashMap::new();
        let rules: IdVec<RuleId, RuleId> = grammar
            .rules
            .enumerate()
            .map(|(id, rule)| {
                if is_silent[id] {
                    *first_alike.entry((rule.left, rule.right.len())).or_insert(id)
                } else {
                    id
                }
            })
            .collect();
        let states: IdVec<StateId, Target> = table
            .rows
            .enumerate()
            .map(|(id, row)| match row.default {
                Some(rule) if row.is_forced && !grammar.rules[rule].right.is_empty() => {
                    Target::Fused(rules[rule])
                }
                _ => Target::State(id),
            })
            .collect();
        let mut columns: IdVec<Nonterminal, Column> =
            IdVec::filled(grammar.nonterminals.len(), Vec::new());
        for (id, state) in
            table.states.enumerate().filter(|&(id, _)| states[id] == Target::State(id))
        {
            for &(nonterminal, target) in &state.gotos {
                columns[nonterminal].push((id, states[target]));
            }
        }
        let mut reduced =
            Self { rules, states, owners: grammar.nonterminals.ids().collect(), columns };
        reduced.bypass_unit_rules(spare_entries, |target| match target {
            Target::Fused(rule) if is_silent[rule] && grammar.rules[rule].right.len() == 1 => {
                Some(grammar.rules[rule].left)
            }
            _ => None,
        });
        reduced
    }

    fn bypass_unit_rules(
        &mut self,
        spare_entries: usize,
        unit: impl Fn(Target) -> Option<Nonterminal>,
    ) {
        let leads_to: Relation<Nonterminal> = self
            .columns
            .iter()
            .map(|column| column.iter().filter_map(|&(_, target)| unit(target)).collect::<Vec<_>>())
            .collect();
        // In this order, the columns that one leads to are final before it.
        for nonterminal in digraph::components(&leads_to).into_iter().flatten() {
            let (column, above) = (&self.columns[nonterminal], &leads_to[nonterminal]);
            let Some(&first) = above.first() else { continue };
            if above.len() == column.len()
                && above.iter().all(|&other| other == first)
                && self.owner(first) != nonterminal
            {
                self.owners[nonterminal] = self.owner(first);
                self.columns[nonterminal].clear();
                continue;
            }
            let onward = |&(state, target): &(StateId, Target)| {
                let next = unit(target).and_then(|left| self.goto(state, left));
                (state, next.unwrap_or(target))
            };
            let bypassed: Column = column.iter().map(onward).collect();
            if exceptions(&bypassed) <= exceptions(column).saturating_add(spare_entries) {
                self.columns[nonterminal] = bypassed;
            }
        }
    }

    pub fn owner(&self, mut nonterminal: Nonterminal) -> Nonterminal {
        while self.owners[nonterminal] != nonterminal {
            nonterminal = self.owners[nonterminal];
        }
        nonterminal
    }

    pub fn goto(&self, state: StateId, nonterminal: Nonterminal) -> Option<Target> {
        let column = &self.columns[self.owner(nonterminal)];
        column.binary_search_by_key(&state, |&(from, _)| from).ok().map(|at| column[at].1)
    }
}

/// The target that a column has most often, and how often.
pub fn commonest(column: &Column) -> Option<(Target, usize)> {
    let mut targets: Vec<Target> = column.iter().map(|&(_, target)| target).collect();
    targets.order();
    targets
        .chunk_by(|one, other| one == other)
        .map(|same| (same[0], same.len()))
        .rev()
        .max_by_key(|&(_, count)| count)
}

fn exceptions(column: &Column) -> usize {
    column.len() - commonest(column).map_or(0, |(_, count)| count)
}

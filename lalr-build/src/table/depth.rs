//! How deep the stack can get. The symbols on it spell a path of the automaton from a start state.

use std::collections::{HashMap, VecDeque};

use super::Table;
use crate::analysis::Analysis;
use crate::automaton::StateId;
use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, Origin, RuleId, Symbol};
use crate::index::{Id, IdVec};
use crate::lean::{CollectVec, LeanSort, SortedSet};

/// A way to nest without limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nesting {
    pub rules: Vec<RuleId>,
    /// The least that one level adds to the stack.
    pub symbols: usize,
}

/// For each state, the most symbols that can be pushed from there. Each state of a cycle counts
/// once. The flag says whether there is a cycle.
pub fn longest_paths(successors: &Relation<StateId>) -> (IdVec<StateId, usize>, bool) {
    let mut longest: IdVec<StateId, usize> = IdVec::filled(successors.len(), 0);
    let mut has_cycle = false;
    for component in digraph::components(successors) {
        has_cycle |= digraph::is_cycle(successors, &component);
        let onward = component.iter().flat_map(|&member| &successors[member]);
        let length = onward.map(|&next| longest[next] + component.len()).max().unwrap_or(0);
        component.into_iter().for_each(|member| longest[member] = length);
    }
    (longest, has_cycle)
}

impl Table {
    /// The transitions that can be taken, without those to states that lead nowhere further.
    fn transitions(&self, grammar: &Grammar) -> Relation<StateId> {
        let is_dead_end: IdVec<StateId, bool> = self
            .rows
            .iter()
            .map(|row| {
                row.is_forced
                    && row.default.is_some_and(|rule| !grammar.rules[rule].right.is_empty())
            })
            .collect();
        let of_state = |id: StateId| {
            // One dead end stands for all: keywords make hundreds.
            let mut ends = 0;
            let mut targets: Vec<StateId> = self.states[id].successors().collect_vec();
            targets.retain(|&next| {
                !is_dead_end[id] && (!is_dead_end[next] || (ends, ends += 1).0 == 0)
            });
            targets
        };
        self.states.ids().map(of_state).collect()
    }

    /// The symbols of a deepest stack, or `None` if nesting has no limit.
    pub fn deepest_stack(&self, grammar: &Grammar) -> Option<Vec<Symbol>> {
        let successors = self.transitions(grammar);
        let (longest, has_cycle) = longest_paths(&successors);
        let starts = (0..grammar.starts.len()).map(StateId::new);
        let start = starts.max_by_key(|&start| longest[start]).filter(|_| !has_cycle)?;
        let path = std::iter::successors(Some(start), |&state| {
            successors[state].iter().copied().max_by_key(|&next| longest[next])
        });
        Some(path.filter_map(|state| self.entered_by(grammar, state)).collect_vec())
    }

    /// The symbol on top of the stack in a state that is not a start.
    pub fn entered_by(&self, grammar: &Grammar, state: StateId) -> Option<Symbol> {
        let item = self.states[state].kernel[0];
        Some(grammar.rules[item.rule].right[item.dot.checked_sub(1)? as usize])
    }

    /// The most symbols with a type in a stack of `depth` symbols, or `depth` if that is too much work to tell.
    pub fn most_values(&self, grammar: &Grammar, depth: usize) -> usize {
        const WORK: usize = 2_000_000;
        let has_type = |state: StateId| {
            self.entered_by(grammar, state).is_some_and(|symbol| grammar.type_of(symbol).is_some())
        };
        let weights: IdVec<StateId, usize> =
            self.states.ids().map(|state| has_type(state).into()).collect();
        if depth.saturating_mul(
            self.states.iter().map(|state| 1 + state.shifts.len() + state.gotos.len()).sum(),
        ) > WORK
        {
            return depth;
        }
        // For each state, the most values in as many more symbols as there have been rounds.
        let mut most: IdVec<StateId, usize> = IdVec::filled(self.states.len(), 0);
        for _ in 0..depth {
            most = self
                .states
                .iter()
                .map(|state| {
                    state.successors().map(|next| weights[next] + most[next]).max().unwrap_or(0)
                })
                .collect();
        }
        most.iter().take(grammar.starts.len()).copied().max().unwrap_or(0)
    }

    /// The cheapest ways to nest that have nothing to do with each other, at most `most` of them.
    pub fn nestings(&self, grammar: &Grammar, most: usize) -> Vec<Nesting> {
        const STATES_TRIED: usize = 200;
        let successors = self.transitions(grammar);
        let components = digraph::components(&successors).into_iter();
        let mut cyclic: Vec<StateId> =
            components.filter(|set| digraph::is_cycle(&successors, set)).flatten().collect_vec();
        cyclic.lean_sort();
        let mut cycles: Vec<Vec<StateId>> = cyclic
            .iter()
            .take(STATES_TRIED)
            .filter_map(|&state| shortest_cycle(&successors, state))
            .collect_vec();
        cycles.lean_sort_by_key(Vec::len);
        let mut is_named: IdVec<StateId, bool> = IdVec::filled(successors.len(), false);
        let mut found: Vec<Nesting> = Vec::new();
        for cycle in cycles {
            if found.len() == most || cycle.iter().any(|&state| is_named[state]) {
                continue;
            }
            cycle.iter().for_each(|&state| is_named[state] = true);
            let rules = self.open_rules(grammar, &cycle);
            if found.iter().all(|other| other.rules != rules) {
                found.push(Nesting { rules, symbols: cycle.len() });
            }
        }
        found
    }

    /// The rules that stay unfinished while the parser goes round `cycle`.
    fn open_rules(&self, grammar: &Grammar, cycle: &[StateId]) -> Vec<RuleId> {
        let entered = cycle.iter().cycle().skip(1);
        let opens = cycle.iter().zip(entered).filter_map(|(&state, &next)| {
            let begins_rule = self.states[next].kernel.iter().any(|item| item.dot == 1);
            let mut kernel = self.states[state].kernel.iter().filter(|_| begins_rule);
            kernel
                .find(|item| matches!(item.next(grammar), Some(Symbol::Nonterminal(_))))
                .map(|item| item.rule)
        });
        opens.collect::<SortedSet<RuleId>>().into_vec()
    }

    /// The gotos that need no input.
    pub(super) fn empty_transitions(&self, analysis: &Analysis) -> Relation<StateId> {
        let of_states = self
            .states
            .iter()
            .map(|state| state.gotos.iter().filter(|(on, _)| analysis.nullable[*on]));
        of_states.map(|gotos| gotos.map(|&(_, target)| target).collect_vec()).collect()
    }

    /// The most symbols that empty rules can pile up before the next token is shifted.
    pub fn most_empty_symbols(&self, analysis: &Analysis) -> usize {
        longest_paths(&self.empty_transitions(analysis)).0.into_iter().max().unwrap_or(0)
    }
}

fn shortest_cycle(successors: &Relation<StateId>, start: StateId) -> Option<Vec<StateId>> {
    let mut came_from: HashMap<StateId, StateId> = HashMap::new();
    let mut queue = VecDeque::from([start]);
    while let Some(state) = queue.pop_front() {
        for &next in &successors[state] {
            if next == start {
                let mut cycle: Vec<StateId> =
                    std::iter::successors(Some(state), |at| came_from.get(at).copied())
                        .collect_vec();
                cycle.reverse();
                return Some(cycle);
            }
            came_from.entry(next).or_insert_with(|| (state, queue.push_back(next)).0);
        }
    }
    None
}

/// The rules of the form `list : item list` whose nonterminal is no more than such a list, so
/// that `list : list item` would do.
pub fn right_recursive_lists(grammar: &Grammar) -> Vec<RuleId> {
    let written =
        grammar.nonterminals.enumerate().filter(|(_, info)| info.origin == Origin::Written);
    let lists = written.filter_map(|(id, info)| {
        let own = Symbol::Nonterminal(id);
        let right = |rule: &RuleId| grammar.rules[*rule].right.as_slice();
        let (recursive, ends): (Vec<RuleId>, Vec<RuleId>) =
            info.rules.iter().partition(|rule| right(rule).contains(&own));
        let is_at_end = |rule: &RuleId| {
            right(rule).iter().position(|&symbol| symbol == own) == Some(right(rule).len() - 1)
        };
        let is_one_item =
            |end: &RuleId| recursive.iter().any(|rule| right(rule).starts_with(right(end)));
        recursive
            .first()
            .copied()
            .filter(|_| recursive.iter().all(is_at_end) && ends.iter().all(is_one_item))
    });
    lists.collect_vec()
}

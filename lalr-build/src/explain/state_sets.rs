//! Sets of states, interned, with the steps backwards from each.

use std::collections::HashMap;
use std::rc::Rc;

use super::context::Context;
use super::steps::StepsLeft;
use crate::base::index::{IdVec, define_id};
use crate::base::sorted::{SortedMap, SortedSet};
use crate::grammar::Nonterminal;
use crate::lr::automaton::{Item, StateId};

define_id! {
    /// A set of states.
    SetId
}

/// Items, each with the states that have it.
type Parents = Rc<[(Item, SetId)]>;

/// What is worked out for one conflict is kept for the next.
#[derive(Default)]
pub struct StateSets {
    sets: IdVec<SetId, StateSet>,
    ids: HashMap<Rc<[StateId]>, SetId>,
}

struct StateSet {
    members: Rc<[StateId]>,
    predecessors: Option<SetId>,
    parents: SortedMap<Nonterminal, Parents>,
}

/// A step of the search costs about as much as handling this many states.
const STATES_PER_STEP: usize = 8;

impl StateSets {
    /// `members` is sorted.
    pub fn intern(&mut self, members: Vec<StateId>) -> SetId {
        *self.ids.entry(members.into()).or_insert_with_key(|members| {
            let members = Rc::clone(members);
            self.sets.push(StateSet { members, predecessors: None, parents: SortedMap::new() })
        })
    }

    pub fn members(&self, set: SetId) -> &[StateId] {
        &self.sets[set].members
    }

    pub fn predecessors(
        &mut self,
        context: &Context,
        set: SetId,
        steps_left: &mut StepsLeft,
    ) -> SetId {
        if let Some(known) = self.sets[set].predecessors {
            return known;
        }
        let all: Vec<StateId> = context.before(self.members(set));
        steps_left.spend(all.len() / STATES_PER_STEP);
        let found = self.intern(SortedSet::from(all).into_vec());
        *self.sets[set].predecessors.insert(found)
    }

    /// The items in which `child` is next, in any state of `set`.
    pub fn parents(
        &mut self,
        context: &Context,
        set: SetId,
        child: Nonterminal,
        steps_left: &mut StepsLeft,
    ) -> Parents {
        if let Some(known) = self.sets[set].parents.get(&child) {
            return Rc::clone(known);
        }
        let mut holders: SortedMap<Item, Vec<StateId>> = SortedMap::new();
        let mut count = 0;
        for &state in self.members(set) {
            for item in context.parents(state, child) {
                holders.or_default(item).push(state);
                count += 1;
            }
        }
        steps_left.spend(count / STATES_PER_STEP);
        let found: Parents = holders
            .into_iter()
            .map(|(item, states)| (item, self.intern(states)))
            .collect::<Vec<_>>()
            .into();
        self.sets[set].parents.insert(child, Rc::clone(&found));
        found
    }
}

//! Merges the states that no input tells apart, by Hopcroft's partition refinement ("An n log n
//! Algorithm for Minimizing States in a Finite Automaton", 1971), and then the classes of bytes.

use std::collections::HashMap;
use std::ops::Range;

use super::dfa::{Dfa, LexState, START, State};
use crate::index::{Id, IdVec, define_id};
use crate::lean::{CollectVec, LeanSort, SortedMap};

define_id! {
    /// A set of states that have not been told apart.
    Block
}

#[derive(Default)]
struct Partition {
    /// The states, block after block.
    members: Vec<LexState>,
    ranges: IdVec<Block, Range<usize>>,
    block_of: IdVec<LexState, Block>,
    place_of: IdVec<LexState, usize>,
}

impl Partition {
    fn by_matches(dfa: &Dfa) -> Self {
        let key = |state: &LexState| (*state != START, &dfa.states[*state].matches);
        let mut members: Vec<LexState> = dfa.states.ids().collect_vec();
        members.lean_sort_by_key(key);
        let mut partition = Self {
            block_of: IdVec::filled(members.len(), Block(0)),
            place_of: IdVec::filled(members.len(), 0),
            ..Self::default()
        };
        for same in members.chunk_by(|one, other| key(one) == key(other)) {
            let first = partition.members.len();
            let block = partition.ranges.push(first..first + same.len());
            for &state in same {
                (partition.block_of[state], partition.place_of[state]) =
                    (block, partition.members.len());
                partition.members.push(state);
            }
        }
        partition
    }

    /// Parts `marked` from the rest of their block. The smaller part gets the new number.
    fn split(&mut self, marked: &[LexState]) {
        let block = self.block_of[marked[0]];
        let Range { start, end } = self.ranges[block];
        let middle = start + marked.len();
        if middle == end {
            return;
        }
        for (place, &state) in (start..).zip(marked) {
            let (other, from) = (self.members[place], self.place_of[state]);
            self.members.swap(place, from);
            (self.place_of[other], self.place_of[state]) = (from, place);
        }
        let (smaller, larger) = if middle - start < end - middle {
            (start..middle, middle..end)
        } else {
            (middle..end, start..middle)
        };
        self.ranges[block] = larger;
        let new = self.ranges.push(smaller.clone());
        self.members[smaller].iter().for_each(|&state| self.block_of[state] = new);
    }
}

pub fn minimise(dfa: &Dfa) -> Dfa {
    let mut sources: IdVec<LexState, Vec<(usize, LexState)>> =
        IdVec::filled(dfa.states.len(), Vec::new());
    for (id, state) in dfa.states.enumerate() {
        state.next.iter().enumerate().for_each(|(class, next)| {
            next.iter().for_each(|&next| sources[next].push((class, id)))
        });
    }
    let mut partition = Partition::by_matches(dfa);
    // Each block splits the others once. If it is split after that, the smaller part is enough.
    let mut splitter = 0;
    while let Some(range) = partition.ranges.get(splitter).cloned() {
        let mut by_class: SortedMap<usize, Vec<LexState>> = SortedMap::new();
        for &(class, source) in partition.members[range].iter().flat_map(|&state| &sources[state]) {
            by_class.or_default(class).push(source);
        }
        for (_, mut marked) in by_class {
            marked.lean_sort_by_key(|&state| partition.block_of[state]);
            let groups: Vec<&[LexState]> = marked
                .chunk_by(|one, other| partition.block_of[*one] == partition.block_of[*other])
                .collect_vec();
            groups.into_iter().for_each(|group| partition.split(group));
        }
        splitter += 1;
    }
    merge(dfa, &partition)
}

fn merge(dfa: &Dfa, partition: &Partition) -> Dfa {
    let mut numbers: IdVec<Block, Option<LexState>> = IdVec::filled(partition.ranges.len(), None);
    let mut kept: IdVec<LexState, &State> = IdVec::default();
    for (id, state) in dfa.states.enumerate() {
        numbers[partition.block_of[id]].get_or_insert_with(|| kept.push(state));
    }
    let column = |class: usize| -> Vec<Option<LexState>> {
        kept.iter()
            .map(|state| state.next[class].and_then(|next| numbers[partition.block_of[next]]))
            .collect_vec()
    };
    let mut columns: Vec<Vec<Option<LexState>>> = Vec::new();
    let mut known: HashMap<Vec<Option<LexState>>, u8> = HashMap::new();
    let merged: Vec<u8> = (0..dfa.width())
        .map(|class| {
            *known
                .entry(column(class))
                .or_insert_with_key(|new| (columns.len() as u8, columns.push(new.clone())).0)
        })
        .collect_vec();
    let state = |(id, state): (LexState, &&State)| State {
        next: columns.iter().map(|column| column[id.index()]).collect_vec(),
        matches: state.matches.clone(),
    };
    Dfa {
        classes: dfa.classes.map(|class| merged[usize::from(class)]),
        states: kept.enumerate().map(state).collect(),
    }
}

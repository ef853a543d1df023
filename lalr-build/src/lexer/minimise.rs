//! Merges the states that no input tells apart, by Hopcroft's partition refinement ("An n log n
//! Algorithm for Minimizing States in a Finite Automaton", 1971), and then the classes of bytes.

use std::ops::Range;

use super::dfa::{Dfa, LexState, START, State};
use crate::base::index::{IdVec, define_id};
use crate::grammar::Grammar;

define_id! {
    /// A set of states that have not been told apart.
    Block
}

struct Partition {
    /// The states, block after block.
    members: Vec<LexState>,
    ranges: IdVec<Block, Range<usize>>,
    /// How many of each block's first members are marked.
    marked: IdVec<Block, usize>,
    block_of: IdVec<LexState, Block>,
    place_of: IdVec<LexState, usize>,
}

impl Partition {
    /// By what the states do when the input ends. The start is on its own.
    fn by_matches(dfa: &Dfa, grammar: &Grammar) -> Self {
        let count: usize = dfa.states.len();
        let mut partition = Self {
            members: dfa.states.ids().collect(),
            ranges: IdVec::filled(1, 0..count),
            marked: IdVec::filled(1, 0),
            block_of: IdVec::filled(count, Block(0)),
            place_of: (0..count).collect(),
        };
        let mut sparing: Vec<Vec<LexState>> = vec![Vec::new(); dfa.spared.len()];
        for (id, state) in dfa.states.enumerate() {
            sparing[state.spares].push(id);
        }
        partition.refine(&[START]);
        for states in dfa.matching(grammar).iter().chain(&sparing) {
            partition.refine(states);
        }
        partition
    }

    /// Parts `states`, which are distinct, from the rest of their blocks.
    fn refine(&mut self, states: &[LexState]) {
        let mut touched: Vec<Block> = Vec::new();
        for &state in states {
            let block: Block = self.block_of[state];
            if self.marked[block] == 0 {
                touched.push(block);
            }
            let (from, to) = (self.place_of[state], self.ranges[block].start + self.marked[block]);
            self.members.swap(from, to);
            (self.place_of[self.members[from]], self.place_of[state]) = (from, to);
            self.marked[block] += 1;
        }
        for block in touched {
            self.split(block);
        }
    }

    /// Parts a block's marked members from the rest. The smaller part gets the new number.
    fn split(&mut self, block: Block) {
        let Range { start, end } = self.ranges[block];
        let middle: usize = start + std::mem::take(&mut self.marked[block]);
        if middle == end {
            return;
        }
        let (smaller, larger) = if middle - start < end - middle {
            (start..middle, middle..end)
        } else {
            (middle..end, start..middle)
        };
        self.ranges[block] = larger;
        self.marked.push(0);
        let new: Block = self.ranges.push(smaller.clone());
        for &state in &self.members[smaller] {
            self.block_of[state] = new;
        }
    }
}

pub fn minimise(dfa: &Dfa, grammar: &Grammar) -> Dfa {
    let mut sources: IdVec<LexState, Vec<(usize, LexState)>> =
        IdVec::filled(dfa.states.len(), Vec::new());
    for (id, state) in dfa.states.enumerate() {
        for (class, next) in state.next.iter().enumerate() {
            if let Some(next) = *next {
                sources[next].push((class, id));
            }
        }
    }
    let mut partition = Partition::by_matches(dfa, grammar);
    let mut by_class: Vec<Vec<LexState>> = vec![Vec::new(); dfa.width()];
    // Each block splits the others once. If it is split after that, the smaller part is enough.
    let mut splitter = 0;
    while let Some(range) = partition.ranges.get(splitter).cloned() {
        for &state in &partition.members[range] {
            for &(class, source) in &sources[state] {
                by_class[class].push(source);
            }
        }
        for states in by_class.iter_mut().filter(|states| !states.is_empty()) {
            partition.refine(states);
            states.clear();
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
    let target = |state: &State, class: usize| {
        state.next[class].and_then(|next| numbers[partition.block_of[next]])
    };
    // Plain integers, as those are compared quickly even without optimisation.
    let mut columns: Vec<Vec<u32>> = Vec::new();
    let (mut kept_classes, mut merged): (Vec<usize>, Vec<u8>) = (Vec::new(), Vec::new());
    for class in 0..dfa.width() {
        let column: Vec<u32> =
            kept.iter().map(|state| target(state, class).map_or(u32::MAX, |to| to.0)).collect();
        let number: usize =
            columns.iter().position(|known| *known == column).unwrap_or_else(|| {
                columns.push(column);
                kept_classes.push(class);
                columns.len() - 1
            });
        merged.push(number as u8);
    }
    let state = |state: &&State| State {
        next: kept_classes.iter().map(|&class| target(state, class)).collect(),
        matches: state.matches.clone(),
        spares: state.spares,
    };
    Dfa {
        classes: dfa.classes.map(|class| merged[usize::from(class)]),
        states: kept.iter().map(state).collect(),
        spared: dfa.spared.clone(),
    }
}

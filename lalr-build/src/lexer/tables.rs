//! The packed lexer: the arrays that the runtime's `lexer/tables.rs` describes.

#[cfg(any(test, feature = "cli"))]
use lalr_rt::__private as rt;

use crate::lr::pack::Array;

/// The fields are those of the runtime's `LexerTables`.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub(super) classes: Vec<u32>,
    pub width: usize,
    pub states: usize,
    pub dense_states: usize,
    pub(super) dense: Vec<u32>,
    pub(super) index: Vec<u32>,
    pub(super) keys: Vec<u32>,
    pub(super) targets: Vec<u32>,
    pub(super) parents: Vec<u32>,
    pub(super) winners: Vec<u32>,
    pub(super) matches: Vec<u32>,
    pub(super) ahead: Vec<u32>,
    pub(super) spared: Vec<u32>,
    pub(super) lists: Vec<u32>,
    pub(super) flags: Vec<u32>,
    pub all_flags: u8,
    pub finds_breaks: bool,
    pub has_long_skips: bool,
    pub end: usize,
    pub terminator: usize,
    /// The three arrays that are always bytes, as the runtime takes them.
    #[cfg(any(test, feature = "cli"))]
    pub(super) bytes: [Vec<u8>; 3],
}

impl Tables {
    /// The next state, in tables whose rows are all full.
    pub fn next(&self, state: usize, byte: u8) -> Option<usize> {
        let next =
            self.dense[state * self.width + self.classes[usize::from(byte)] as usize] as usize;
        (next < self.states).then_some(next)
    }

    /// The token that matches in `state`, in tables whose matches do not overlap.
    pub fn winner(&self, state: usize) -> Option<usize> {
        Some(self.winners[state] as usize).filter(|&winner| winner != self.end)
    }

    /// All that ships, if both `parse` and `Stream` are used.
    pub fn arrays(&self) -> Vec<Array<'_>> {
        let mut arrays = vec![
            Array::new("classes", &self.classes),
            Array::new("keys", &self.keys),
            Array::new("flags", &self.flags),
        ];
        arrays.extend(Array::alike([
            ("dense", &self.dense),
            ("targets", &self.targets),
            ("parents", &self.parents),
        ]));
        arrays.extend(Array::alike([("winners", &self.winners), ("lists", &self.lists)]));
        arrays.extend(Array::alike([
            ("index", &self.index),
            ("matches", &self.matches),
            ("ahead", &self.ahead),
            ("spared", &self.spared),
        ]));
        arrays
    }

    /// The tables as the runtime reads them, for lexing with no Rust compiled.
    #[cfg(any(test, feature = "cli"))]
    pub fn runtime(&self) -> rt::LexerTables<'_, u32, u32, u32> {
        let [classes, keys, flags] = &self.bytes;
        rt::LexerTables {
            classes,
            width: self.width,
            states: self.states,
            dense_states: self.dense_states,
            dense: &self.dense,
            index: &self.index,
            keys,
            targets: &self.targets,
            parents: &self.parents,
            winners: &self.winners,
            matches: &self.matches,
            ahead: &self.ahead,
            spared: &self.spared,
            lists: &self.lists,
            flags,
            all_flags: self.all_flags,
            finds_breaks: self.finds_breaks,
            has_long_skips: self.has_long_skips,
            end: rt::Terminal(self.end),
            terminator: rt::Terminal(self.terminator),
        }
    }
}

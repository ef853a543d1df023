//! The packed lexer: the arrays that the runtime's `lexer/tables.rs` describes.

use lalr_rt::__private::{self as rt, Shape};

use crate::base::sorted::Sort;
use crate::lr::pack::{Array, width};

/// The fields are those of the runtime's `LexerTables`.
#[derive(Clone, Debug)]
pub struct Tables {
    pub(super) classes: Vec<u32>,
    pub(super) dense: Vec<u32>,
    pub(super) links: Vec<u32>,
    pub(super) stops: Vec<u32>,
    pub(super) steps: Vec<u32>,
    pub(super) starts: Vec<u32>,
    pub(super) skipping: Vec<u32>,
    pub(super) last_raws: Vec<u32>,
    pub(super) ahead: Vec<u32>,
    pub(super) lists: Vec<u32>,
    pub shape: Shape,
    /// Whether a skip can outgrow a stream's buffer before it matches.
    pub(super) has_open_skips: bool,
    /// Whether the lexer can read on without bound, and then find no match there.
    pub can_run_in_vain: bool,
    /// `classes`, as the runtime takes them.
    class_bytes: Vec<u8>,
}

impl Tables {
    pub(super) fn new(shape: Shape) -> Self {
        Self {
            classes: Vec::new(),
            dense: Vec::new(),
            links: Vec::new(),
            stops: Vec::new(),
            steps: Vec::new(),
            starts: Vec::new(),
            skipping: Vec::new(),
            last_raws: Vec::new(),
            ahead: Vec::new(),
            lists: Vec::new(),
            shape,
            has_open_skips: false,
            can_run_in_vain: false,
            class_bytes: Vec::new(),
        }
    }

    /// Sets the start of each place. Where the parser never waits, any will do.
    pub(super) fn finish(&mut self, starts: &[Option<u32>]) {
        let common = starts.iter().rev().flatten().next().copied().unwrap_or(0);
        self.shape.common_start = rt::Entry(common as usize);
        self.starts = starts.iter().map(|start| start.unwrap_or(common)).collect();
        while self.starts.pop_if(|last| *last == common).is_some() {}
        self.class_bytes = self.classes.iter().map(|&class| class as u8).collect();
    }

    /// The distinct states in which a token can begin, if no `%raw` can come in its place.
    pub fn first_states(&self) -> Vec<rt::Entry> {
        let of_places = self.starts.iter().map(|&start| rt::Entry(start as usize));
        let mut starts: Vec<rt::Entry> = of_places.chain([self.shape.common_start]).collect();
        starts.order();
        starts.dedup();
        starts.retain(|_| !self.shape.has_raw);
        starts
    }

    /// Whether a stream can need the start of a token that has left its buffer.
    pub fn needs_token_starts(&self) -> bool {
        self.has_open_skips || self.shape.has_raw || !self.ahead.is_empty()
    }

    /// The bytes of an integer that holds any entry.
    pub fn entry_width(&self) -> usize {
        width(self.runtime().fallback().0 + self.steps.len() / 3)
    }

    /// All that ships, if both `parse` and `Stream` are used.
    pub fn arrays(&self) -> Vec<Array<'_>> {
        let mut arrays = vec![Array::new("classes", &self.classes)];
        arrays.extend(Array::alike([
            ("dense", &self.dense),
            ("links", &self.links),
            ("stops", &self.stops),
            ("steps", &self.steps),
            ("starts", &self.starts),
            ("skipping", &self.skipping),
            ("last_raws", &self.last_raws),
            ("lists", &self.lists),
        ]));
        arrays.extend([Array::new("ahead", &self.ahead)]);
        arrays
    }

    /// The tables as the runtime reads them.
    pub fn runtime(&self) -> rt::LexerTables<'_, u32, u32> {
        rt::LexerTables {
            classes: &self.class_bytes,
            dense: &self.dense,
            links: &self.links,
            stops: &self.stops,
            steps: &self.steps,
            starts: &self.starts,
            skipping: &self.skipping,
            last_raws: &self.last_raws,
            ahead: &self.ahead,
            lists: &self.lists,
            shape: self.shape,
        }
    }
}

//! Keeps questions to a deep stack from walking all of it again and again.
//!
//! The stack is cut into blocks. Where a walk comes down into a block it leaves its answer, which
//! a later walk that arrives in the same way takes over.

use crate::index::Terminal;

/// One question on its way down the stack.
#[cfg_attr(not(feature = "alloc"), allow(dead_code))]
pub struct Walk {
    terminal: Terminal,
    /// The block in which it began, and the one that it is in.
    first: usize,
    last: usize,
}

const BLOCK: usize = 64;

impl Walk {
    #[inline(always)]
    pub(crate) fn new(terminal: Terminal, depth: usize) -> Self {
        Self { terminal, first: depth / BLOCK, last: depth / BLOCK }
    }
}

/// The memory of answers. A fixed stack bounds every walk, and has `()`.
pub trait Shortcuts: Clone {
    /// No answers.
    const NONE: Self;

    /// The stack's cell `index` is about to be written.
    #[inline(always)]
    fn overwrite(&mut self, _index: usize) {}

    /// The walk has come to `depth` in `state`. Gives the answer if it is known.
    #[inline(always)]
    fn visit(&mut self, _walk: &mut Walk, _depth: usize, _state: usize) -> Option<bool> {
        None
    }

    /// The walk has ended with `answer`.
    #[inline(always)]
    fn finish(&mut self, _walk: Walk, _answer: bool) {}
}

impl Shortcuts for () {
    const NONE: Self = ();
}

#[cfg(feature = "alloc")]
pub use on_heap::Answers;

/// Without the feature, generated code stops at its check of `HAS_HEAP` and at nothing else.
#[cfg(not(feature = "alloc"))]
pub type Answers<const TERMINALS: usize> = ();

#[cfg(feature = "alloc")]
mod on_heap {
    use alloc::vec::Vec;

    use super::{BLOCK, Shortcuts, Walk};

    /// For each block and each of the grammar's terminals, the last walk that came into it.
    #[derive(Clone)]
    pub struct Answers<const TERMINALS: usize>(Vec<Arrival>);

    #[derive(Clone, Copy)]
    struct Arrival {
        depth: usize,
        state: usize,
        /// `None` while the walk goes on.
        answer: Option<bool>,
    }

    impl<const TERMINALS: usize> Answers<TERMINALS> {
        /// Without memory there is no cell, and the walk only takes longer.
        fn cell(&mut self, walk: &Walk, block: usize) -> Option<&mut Arrival> {
            let index = block.checked_mul(TERMINALS)?.checked_add(walk.terminal.0)?;
            self.0.try_reserve(index.saturating_add(1).saturating_sub(self.0.len())).ok()?;
            // Under this condition the compiler sees that `push` cannot allocate, and so not panic.
            while self.0.len() <= index && self.0.len() < self.0.capacity() {
                self.0.push(Arrival { depth: usize::MAX, state: 0, answer: None });
            }
            self.0.get_mut(index)
        }
    }

    impl<const TERMINALS: usize> Shortcuts for Answers<TERMINALS> {
        const NONE: Self = Self(Vec::new());

        /// A walk comes into a block from above, and so only after its top cell has been written.
        #[inline(always)]
        fn overwrite(&mut self, index: usize) {
            if index % BLOCK == const { BLOCK - 1 } {
                self.0.truncate((index / BLOCK).saturating_mul(TERMINALS));
            }
        }

        #[inline]
        fn visit(&mut self, walk: &mut Walk, depth: usize, state: usize) -> Option<bool> {
            if depth / BLOCK >= walk.last || walk.terminal.0 >= TERMINALS {
                return None;
            }
            walk.last = depth / BLOCK;
            let known = self.cell(walk, walk.last)?;
            if (known.depth, known.state) != (depth, state) {
                *known = Arrival { depth, state, answer: None };
            }
            known.answer
        }

        #[inline]
        fn finish(&mut self, walk: Walk, answer: bool) {
            for block in walk.last..walk.first {
                if let Some(known) = self.cell(&walk, block) {
                    known.answer.get_or_insert(answer);
                }
            }
        }
    }
}

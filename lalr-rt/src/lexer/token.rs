//! Finds a token in text that is all there.

use crate::index::{Int, Terminal, read};
use crate::lexer::candidates::{Candidates, Found, Rank};
use crate::lexer::scan::Scan;
use crate::lexer::tables::{LexerTables, flags};

/// A grammar with a lexer. In generated code it has no size, so the tables' fields are constants.
pub trait Lexer {
    /// The tables.
    fn tables(&self) -> &LexerTables<'_, impl Int, impl Int, impl Int>;

    /// The token at `start`. Its `end` is a position in `input`.
    #[inline(always)]
    fn token(&self, input: &[u8], start: usize, can_shift: impl Fn(Terminal) -> bool) -> Found
    where
        Self: Sized,
    {
        if !self.tables().has_any(flags::CONTEXTUAL) {
            longest(self, input, start)
        } else {
            let mut scan = Scan::at(start);
            scan.run(self, input, &mut Candidates::new(self, start, can_shift));
            scan.winner()
        }
    }
}

impl<S: Int, K: Int, I: Int> Lexer for LexerTables<'_, S, K, I> {
    fn tables(&self) -> &LexerTables<'_, impl Int, impl Int, impl Int> {
        self
    }
}

/// Where no matches overlap, the longest is the only one, and the parser need not be asked.
#[inline(always)]
fn longest(lexer: &impl Lexer, input: &[u8], mut at: usize) -> Found {
    let tables = lexer.tables();
    let mut state = 0;
    // Nothing overlaps, so a match can only be followed by a longer one of the same token.
    let mut found = Found::NOTHING;
    while let Some(&byte) = input.get(at) {
        let next = tables.next(state, byte);
        if next >= tables.states {
            break;
        }
        at = at.wrapping_add(1);
        if next == state {
            at = tables.stay(state, input, at);
        }
        state = next;
        let winner = Terminal(read(tables.winners, state));
        if winner != tables.end {
            found = Found::new(winner, Rank::Candidate, at);
        }
    }
    found
}

/// The position after the bytes from `at` on that `stays` marks.
#[inline(always)]
pub fn past(stays: &[u8; 256], input: &[u8], mut at: usize) -> usize {
    while input.get(at).is_some_and(|&byte| read(stays, byte.into()) != 0) {
        at = at.wrapping_add(1);
    }
    at
}

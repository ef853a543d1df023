//! Which tokens have a claim at one place in the input, and which claim is better.

use crate::index::{Int, Terminal};
use crate::lexer::tables::flags;
use crate::lexer::token::Lexer;
use crate::target::PREFERS_SPEED;

/// How good a token's claim is. Within a rank, the longest match wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u16)]
pub enum Rank {
    /// No claim.
    Out,
    /// It can only be named in an error.
    Unexpected,
    /// A `%catch-all` that the parser could shift.
    CatchAll,
    /// Any other token that the parser could shift, or a skip.
    Candidate,
}

/// A match.
#[derive(Clone, Copy, Debug)]
pub struct Found {
    /// The position after it.
    pub end: usize,
    terminal: u16,
    /// [`Rank::Out`] if nothing matches.
    pub rank: Rank,
}

impl Found {
    /// No match.
    pub const NOTHING: Self = Self { end: 0, terminal: 0, rank: Rank::Out };
    /// Longer than any token of a stream. Only a candidate takes its place.
    pub(crate) const TOO_LONG: Self = Self { end: usize::MAX, terminal: 0, rank: Rank::Candidate };

    /// A match of `terminal` that stops before `end`.
    #[inline(always)]
    pub fn new(terminal: Terminal, rank: Rank, end: usize) -> Self {
        Self { end, terminal: u16::narrow(terminal.0), rank }
    }

    /// Whether this is a skip that matches.
    #[inline(always)]
    pub(crate) fn is_skip(&self, lexer: &impl Lexer) -> bool {
        self.rank != Rank::Out && self.terminal() == lexer.tables().skip()
    }

    /// The token, or the tables' `skip`.
    #[inline(always)]
    pub fn terminal(&self) -> Terminal {
        Terminal(self.terminal.get())
    }

    /// Gives way to a later match, if that one is better.
    #[inline(always)]
    pub(super) fn challenge(&mut self, other: Found) {
        if other.rank > self.rank || other.rank == self.rank && other.end != self.end {
            *self = other;
        }
    }
}

/// Ranks the tokens at one place in the input, asking the parser only when it must.
pub struct Candidates<'a, L, F> {
    pub(super) lexer: &'a L,
    /// The place.
    pub(super) start: usize,
    pub(super) can_shift: F,
    /// Only the sync tokens have a claim.
    pub(crate) is_syncing: bool,
    /// No token has come yet. It does as well to let the end marker pass `can_shift`.
    pub(crate) is_first: bool,
    /// The last token that the parser refused, and the last that it took: a name is asked for at
    /// every letter of a keyword.
    answers: [Terminal; 2],
}

impl<'a, L: Lexer, F: Fn(Terminal) -> bool> Candidates<'a, L, F> {
    /// The candidates at `start`, where the parser can take what passes `can_shift`.
    #[inline(always)]
    pub fn new(lexer: &'a L, start: usize, can_shift: F) -> Self {
        Self {
            lexer,
            start,
            can_shift,
            is_syncing: false,
            is_first: false,
            answers: [lexer.tables().end; 2],
        }
    }

    #[inline]
    pub(super) fn rank(&mut self, terminal: Terminal) -> Rank {
        let tables = self.lexer.tables();
        if self.is_syncing {
            let is_sync = tables.has(terminal, flags::SYNC);
            return if is_sync { Rank::Candidate } else { Rank::Out };
        }
        if tables.has_any(flags::IMMEDIATE) && terminal == tables.skip() {
            let is_immediate =
                |other: Terminal| tables.has(other, flags::IMMEDIATE) && (self.can_shift)(other);
            return if (0..tables.end.0).map(Terminal).any(is_immediate) {
                Rank::Out
            } else {
                Rank::Candidate
            };
        }
        if tables.has(terminal, flags::ASK) && !self.ask(terminal) {
            return Rank::Unexpected;
        }
        if tables.has(terminal, flags::CATCH_ALL) { Rank::CatchAll } else { Rank::Candidate }
    }

    /// Small targets save the code that remembers answers.
    #[inline(always)]
    fn ask(&mut self, terminal: Terminal) -> bool {
        if !PREFERS_SPEED {
            return (self.can_shift)(terminal);
        }
        let [refused, taken] = &mut self.answers;
        let can_shift = terminal == *taken || terminal != *refused && (self.can_shift)(terminal);
        *(if can_shift { taken } else { refused }) = terminal;
        can_shift
    }
}

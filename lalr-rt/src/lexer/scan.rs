//! Runs the automaton, and keeps the best match.

use crate::index::{Terminal, read};
use crate::lexer::candidates::{Candidates, Found, Rank};
use crate::lexer::tables::flags;
use crate::lexer::token::Lexer;
use crate::target::PREFERS_SPEED;

/// The search for one token, which can pause between any two bytes.
pub struct Scan {
    /// The position of the next byte.
    pub(crate) at: usize,
    best: Found,
    /// The best match that is no word, for when a pattern goes on from the word.
    fallback: Found,
    pub(crate) state: usize,
}

impl Scan {
    /// A search from `start`.
    #[inline(always)]
    pub const fn at(start: usize) -> Self {
        Self { at: start, best: Found::NOTHING, fallback: Found::NOTHING, state: 0 }
    }

    /// Searches anew from 0. An assignment of the whole would link `memset`.
    #[inline(always)]
    pub(crate) fn restart(&mut self) {
        (self.at, self.state, self.best, self.fallback.rank) = (0, 0, Found::NOTHING, Rank::Out);
    }

    /// Reads on in `input`. Returns true as soon as no further byte could change the winner.
    #[inline]
    pub fn run<L: Lexer>(
        &mut self,
        lexer: &L,
        input: &[u8],
        candidates: &mut Candidates<'_, L, impl Fn(Terminal) -> bool>,
    ) -> bool {
        let tables = lexer.tables();
        while let Some(&byte) = input.get(self.at) {
            let state = tables.next(self.state, byte);
            if state == self.state {
                let at: usize = self.at.wrapping_add(1);
                self.lengthen(if PREFERS_SPEED { tables.stay(state, input, at) } else { at });
            } else if self.enter(state, candidates) {
                return true;
            }
        }
        false
    }

    /// Goes on to `end` within one state, where the same tokens match and the parser would give
    /// the same answers.
    #[inline(always)]
    fn lengthen(&mut self, end: usize) {
        if self.best.end == self.at {
            self.best.end = end;
        }
        if self.fallback.end == self.at {
            self.fallback.end = end;
        }
        self.at = end;
    }

    /// As `run`, for the one byte at `at`.
    #[inline(always)]
    pub(crate) fn step<L: Lexer>(
        &mut self,
        byte: u8,
        candidates: &mut Candidates<'_, L, impl Fn(Terminal) -> bool>,
    ) -> bool {
        self.enter(candidates.lexer.tables().next(self.state, byte), candidates)
    }

    #[inline(always)]
    fn enter<L: Lexer>(
        &mut self,
        state: usize,
        candidates: &mut Candidates<'_, L, impl Fn(Terminal) -> bool>,
    ) -> bool {
        let tables = candidates.lexer.tables();
        if state >= tables.states {
            return true;
        }
        (self.at, self.state) = (self.at.wrapping_add(1), state);
        let has_words = tables.has_any(flags::WORD);
        let (mut cursor, mut is_terminator) = (read(tables.matches, state), false);
        while let Some(terminal) = tables.listed(&mut cursor) {
            if has_words && terminal == tables.veto() {
                self.veto(candidates);
                continue;
            }
            // A skip is last in its list.
            is_terminator |= tables.terminator != tables.end && terminal == tables.terminator;
            if terminal == tables.skip()
                && is_terminator
                && !candidates.is_first
                && !(candidates.can_shift)(tables.end)
            {
                continue;
            }
            let found = Found::new(terminal, candidates.rank(terminal), self.at);
            self.best.challenge(found);
            if has_words && !tables.has(terminal, flags::WORD) {
                self.fallback.challenge(found);
            }
        }
        self.hope(candidates, self.best.rank.max(Rank::Unexpected)) == tables.end
    }

    /// A pattern has gone on from a word. Of the words so far, only those that are spared still match.
    #[inline(always)]
    fn veto<L: Lexer>(&mut self, candidates: &mut Candidates<'_, L, impl Fn(Terminal) -> bool>) {
        let tables = candidates.lexer.tables();
        self.best = self.fallback;
        if tables.spared.is_empty() {
            return;
        }
        let mut cursor = read(tables.spared, self.state);
        while let Some(word) = tables.listed(&mut cursor)
            && let Some(Terminal(past_end)) = tables.listed(&mut cursor)
        {
            let end = candidates.start.wrapping_add(past_end.wrapping_sub(tables.end.0));
            let rank = candidates.rank(word);
            if (rank, end) >= (self.best.rank, self.best.end) {
                self.best = Found::new(word, rank, end);
            }
        }
    }

    /// Whether anything matches all the bytes so far, be it a candidate or not.
    #[inline(always)]
    pub(crate) fn is_at_match(&self, lexer: &impl Lexer) -> bool {
        let tables = lexer.tables();
        tables.listed(&mut read(tables.matches, self.state)).is_some()
    }

    /// The best match so far.
    #[inline(always)]
    pub fn winner(&self) -> Found {
        self.best
    }

    /// The first token of at least the rank `needed` that can match further on, or the end marker.
    #[inline]
    fn hope<L: Lexer>(
        &self,
        candidates: &mut Candidates<'_, L, impl Fn(Terminal) -> bool>,
        needed: Rank,
    ) -> Terminal {
        let tables = candidates.lexer.tables();
        let mut cursor = read(tables.ahead, self.state);
        while let Some(terminal) = tables.listed(&mut cursor) {
            let can_win = if tables.has_any(flags::WORD) && terminal == tables.veto() {
                tables.has(self.best.terminal(), flags::WORD) && self.best.rank != Rank::Out
            } else {
                candidates.rank(terminal) >= needed
            };
            if can_win {
                return terminal;
            }
        }
        tables.end
    }

    /// For a search that has run out of room: gives up some of its bytes, and returns how many.
    /// Without `even_a_token`, it does so only if nothing but a skip can still win.
    #[inline(always)]
    pub(crate) fn forget<L: Lexer>(
        &mut self,
        candidates: &mut Candidates<'_, L, impl Fn(Terminal) -> bool>,
        even_a_token: bool,
    ) -> Option<usize> {
        let tables = candidates.lexer.tables();
        // Skips stand behind all patterns in the list, and no literal is as long as a full buffer.
        let is_skip =
            tables.has_long_skips && self.hope(candidates, Rank::Candidate) == tables.skip();
        if !is_skip && !even_a_token {
            return None;
        }
        let mut length = core::mem::take(&mut self.best.end);
        // There is no going back, so a match that is given up must be made again.
        if !is_skip && !(1..=self.at).contains(&length) {
            (length, self.best) = (self.at, Found::NOTHING);
        } else if is_skip && (length == 0 || self.best.terminal() != tables.skip()) {
            (length, self.best) = (self.at, Found::TOO_LONG);
        }
        self.fallback = self.best;
        self.at = self.at.wrapping_sub(length);
        Some(length)
    }
}

//! Finds the token that the buffer begins with, or says why there is none.

use super::{Gap, Phase, Stream, no_token};
use crate::engine::{Engine, NamesOf};
use crate::flaw::{Flaw, Unexpected};
use crate::index::Terminal;
use crate::lexer::{Breakage, Candidates, Found, Lexer, Rank, flags};
use crate::names::Names;
use crate::utf8::first_character;

impl<E: Engine, const LONGEST: usize, const N: usize> Stream<E, LONGEST, N> {
    /// Makes a step towards the lexer's next token, whose length it leaves in `scan.at`.
    #[inline(always)]
    pub(super) fn lex(
        &mut self,
        lexer: &impl Lexer,
        input: &mut &[u8],
        is_last: bool,
        flaw: &mut Option<Flaw>,
    ) -> Result<Terminal, Gap<E>> {
        let found = self.search(lexer, input, is_last)?;
        if self.is_syncing(lexer) {
            self.sync(lexer, found);
            return Err(Gap::NotYet);
        }
        let has_forgotten = self.forgotten(lexer) > 0;
        let is_unmatched = found.rank == Rank::Out || has_forgotten && found.end > N;
        let mut broken = None;
        if is_unmatched && lexer.tables().finds_breaks {
            broken = self.breakage(lexer, input, is_last)?;
        }
        *flaw = Some(if is_unmatched && has_forgotten {
            broken.unwrap_or(Flaw::TOO_LONG)
        } else if is_unmatched {
            let (first, length) = self.first_character();
            if length == 0 && !(is_last && input.is_empty()) {
                return Err(self.take_byte(input));
            }
            self.scan.at = length.max(1);
            broken.unwrap_or(Flaw::stray(Unexpected::new(first)))
        } else if found.terminal() == lexer.tables().skip() {
            self.consume(lexer, found.end);
            return Err(Gap::NotYet);
        } else if found.end > LONGEST || has_forgotten {
            self.scan.at = if Self::RECOVERS { found.end } else { LONGEST.wrapping_add(1) };
            Flaw::TOO_LONG
        } else {
            self.scan.at = found.end;
            return Ok(found.terminal());
        });
        Ok(no_token::<E>())
    }

    /// Shows the lexer a byte. Returns what the buffer begins with, once that is certain.
    #[inline(always)]
    fn search(
        &mut self,
        lexer: &impl Lexer,
        input: &mut &[u8],
        is_last: bool,
    ) -> Result<Found, Gap<E>> {
        let (is_syncing, engine) = (self.is_syncing(lexer), &self.engine);
        let mut candidates = Candidates::new(
            lexer,
            self.forgotten(lexer).wrapping_neg(),
            #[inline(always)]
            |terminal| engine.can_shift(terminal),
        );
        (candidates.is_syncing, candidates.is_first) = (is_syncing, self.phase == Phase::Idle);
        // A long skip may have left nothing in the buffer.
        let has_text = self.filled > 0
            || lexer.tables().has_long_skips && self.scan.winner().rank != Rank::Out
            || self.forgotten(lexer) > 0;
        match self.buffer.get(self.scan.at) {
            Some(&byte) if self.scan.at < self.filled => {
                if !self.scan.step(byte, &mut candidates) {
                    return Err(Gap::NotYet);
                }
            }
            Some(_) if is_last && input.is_empty() && has_text => {}
            Some(_) => return Err(self.take_byte(input)),
            None if is_syncing => {}
            None => {
                // An `error` rule goes on behind the token, so its end must be found.
                let Some(length) = self.scan.forget(&mut candidates, Self::RECOVERS) else {
                    return Ok(Found::TOO_LONG);
                };
                self.forget(lexer, length);
                return Err(Gap::NotYet);
            }
        }
        Ok(self.scan.winner())
    }

    /// Whether anything needs the start of a token that has outgrown the buffer.
    #[inline(always)]
    pub(super) fn counts_forgotten(lexer: &impl Lexer) -> bool {
        Self::RECOVERS || lexer.tables().finds_breaks
    }

    /// The bytes of the current token that the buffer no longer holds.
    #[inline(always)]
    pub(super) fn forgotten(&self, lexer: &impl Lexer) -> usize {
        if Self::counts_forgotten(lexer) { self.forgotten } else { 0 }
    }

    #[inline(always)]
    fn forget(&mut self, lexer: &impl Lexer, length: usize) {
        if Self::counts_forgotten(lexer) {
            self.forgotten = self.forgotten.saturating_add(length);
        }
        self.shift_out(length);
    }

    #[inline(always)]
    fn forget_searched(&mut self, lexer: &impl Lexer) {
        let length = core::mem::take(&mut self.scan.at);
        self.forget(lexer, length);
    }

    /// Where a candidate has broken off, once the character at fault is whole.
    #[inline(always)]
    fn breakage(
        &mut self,
        lexer: &impl Lexer,
        input: &mut &[u8],
        is_last: bool,
    ) -> Result<Option<Flaw>, Gap<E>> {
        let (mut state, has_ended) = (0, is_last && input.is_empty());
        if self.forgotten > 0 {
            // The search may have ended while a match of a lower rank goes on.
            if self.scan.is_at_match(lexer) || self.scan.at == self.filled && !has_ended {
                return Ok(None);
            }
            // It cannot be read again from its start, so it is read on from where the search ended.
            self.forget_searched(lexer);
            state = self.scan.state;
        }
        let mut candidates = Candidates::new(lexer, 0, |terminal| self.engine.can_shift(terminal));
        let found = Breakage::find(&mut candidates, state, self.forgotten, self.held());
        if !found.is_cut || has_ended {
            Ok(found.flaw)
        } else if self.filled < N {
            Err(self.take_byte(input))
        } else {
            self.forget_searched(lexer);
            Err(Gap::NotYet)
        }
    }

    /// `%define parse.error simple` leaves out the decoder, so each byte past ASCII is U+FFFD.
    #[inline(always)]
    fn first_character(&self) -> (Option<char>, usize) {
        match self.buffer.first() {
            Some(&byte) if NamesOf::<E>::IS_SIMPLE => {
                (Some(if byte.is_ascii() { byte.into() } else { char::REPLACEMENT_CHARACTER }), 1)
            }
            _ => first_character(self.held()),
        }
    }

    #[inline(always)]
    fn is_syncing(&self, lexer: &impl Lexer) -> bool {
        lexer.tables().has_any(flags::SYNC) && self.phase == Phase::Syncing
    }

    /// Drops a byte, or ends the dropping if `found` is a sync token.
    #[inline(always)]
    fn sync(&mut self, lexer: &impl Lexer, found: Found) {
        let length = match found.rank {
            Rank::Out => 1,
            _ if lexer.tables().has(found.terminal(), flags::SYNC_BEFORE) => 0,
            _ => found.end,
        };
        self.restart(lexer, length, found.rank == Rank::Out);
    }
}

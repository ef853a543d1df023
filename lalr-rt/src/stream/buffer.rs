//! The bytes of the current token, and its place in the sentence.

use super::{Gap, Stream};
use crate::engine::Engine;
use crate::lexer::Lexer;
use crate::storage::Span;

impl<E: Engine, const LONGEST: usize, const N: usize> Stream<E, LONGEST, N> {
    /// Adds a byte to the buffer, for the next `feed` to find.
    #[inline(always)]
    pub fn hold(&mut self, byte: u8) {
        if let Some(cell) = self.buffer.get_mut(self.filled) {
            *cell = byte;
            self.filled = self.filled.wrapping_add(1);
        }
    }

    /// Moves a byte from `input` to the buffer.
    #[inline(always)]
    pub(super) fn take_byte(&mut self, input: &mut &[u8]) -> Gap<E> {
        let Some((&byte, rest)) = input.split_first() else { return Gap::Starved };
        self.hold(byte);
        *input = rest;
        Gap::NotYet
    }

    /// What the buffer holds.
    #[inline(always)]
    pub(super) fn held(&self) -> &[u8] {
        self.buffer.get(..self.filled).unwrap_or_default()
    }

    /// Out of line, it takes less flash.
    #[inline(never)]
    pub(super) fn span(&self, length: usize) -> Span {
        Span { start: self.position, end: self.position.saturating_add(length) }
    }

    /// Takes `length` bytes off the buffer, and searches anew.
    #[inline]
    pub(super) fn consume(&mut self, lexer: &impl Lexer, length: usize) {
        if Self::counts_forgotten(lexer) {
            self.forgotten = 0;
        }
        self.scan.restart();
        self.shift_out(length);
    }

    /// `copy_within` could panic, and would link `memmove`.
    #[inline]
    pub(super) fn shift_out(&mut self, length: usize) {
        self.position = self.span(length).end;
        self.filled = self.filled.saturating_sub(length);
        for to in 0..self.filled {
            let Some(&byte) = self.buffer.get(to.wrapping_add(length)) else { break };
            if let Some(cell) = self.buffer.get_mut(to) {
                *cell = byte;
            }
        }
    }
}

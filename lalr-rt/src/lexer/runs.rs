//! Passes over the inside of a string or a comment a word at a time.

use crate::index::Int;
use crate::lexer::tables::{Entry, LexerTables};

const WORD: usize = size_of::<usize>();
/// A 1 in each byte of a word.
const ONES: usize = usize::MAX / 0xFF;
const TOP_BITS: usize = ONES << 7;

/// The few bytes at which a run ends.
#[derive(Clone, Copy)]
pub struct Stoppers<const N: usize> {
    /// All bytes under this one, which is at most 0x80.
    pub below: u8,
    /// All bytes past ASCII.
    pub past_ascii: bool,
    /// And these.
    pub others: [u8; N],
}

impl<const N: usize> Stoppers<N> {
    /// The lowest bit that is set lies in the first byte of `word` that is a stopper.
    #[inline(always)]
    fn among(self, word: usize) -> usize {
        let each = |byte: u8| ONES.wrapping_mul(byte.into());
        // Only a byte under the limit borrows its top bit. That can mark later bytes too.
        let under = |word: usize, limit: u8| word.wrapping_sub(each(limit)) & !word;
        let mut found = under(word, self.below) | if self.past_ascii { word } else { 0 };
        for byte in self.others {
            found |= under(word ^ each(byte), 1);
        }
        found & TOP_BITS
    }
}

impl<S: Int, I: Int> LexerTables<'_, S, I> {
    /// The position after the bytes from `at` on that lead from `state` to itself.
    #[inline(always)]
    pub fn past(&self, state: Entry, input: &[u8], at: usize) -> usize {
        self.stay(state, input, at).0
    }

    /// As `past`, where those are all bytes but the `stoppers`.
    #[inline(always)]
    pub fn past_all_but<const N: usize>(
        &self,
        stoppers: Stoppers<N>,
        state: Entry,
        input: &[u8],
        mut at: usize,
    ) -> usize {
        while let Some(word) = input.get(at..).and_then(<[u8]>::first_chunk::<WORD>) {
            match stoppers.among(usize::from_le_bytes(*word)) {
                0 => at = at.wrapping_add(WORD),
                found => return at.wrapping_add(found.trailing_zeros() as usize / 8),
            }
        }
        self.past(state, input, at)
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn the_first_stopper_of_a_word_is_found_among_any_neighbours() {
        for (below, past_ascii) in [(0, false), (0x20, true), (0x80, false)] {
            let stoppers = Stoppers { below, past_ascii, others: [b'"', 0xE9] };
            let stops =
                |&it: &u8| it < below || past_ascii && it >= 0x80 || it == b'"' || it == 0xE9;
            for [first, second] in (0..=u16::MAX).map(u16::to_le_bytes) {
                let mut bytes = [second; WORD];
                bytes[0] = first;
                let found =
                    stoppers.among(usize::from_le_bytes(bytes)).trailing_zeros() as usize / 8;
                assert_eq!(found, bytes.iter().position(stops).unwrap_or(WORD));
            }
        }
    }
}

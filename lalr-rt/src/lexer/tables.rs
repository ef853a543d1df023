//! The format of the lexer's tables: one minimal automaton for all tokens, over classes of bytes.

use crate::index::{Int, Terminal, read, row_range};

/// The bits that describe a token.
pub mod flags {
    /// Its matches overlap another's, so it is a candidate only where the parser can shift it.
    pub const ASK: u8 = 1;
    /// `%catch-all`
    pub const CATCH_ALL: u8 = 2;
    /// A word that does not match where a pattern goes on from it.
    pub const WORD: u8 = 4;
    /// `%immediate`
    pub const IMMEDIATE: u8 = 8;
    /// After an error, a stream starts again behind this token.
    pub const SYNC_AFTER: u8 = 16;
    /// After an error, a stream starts again with this token.
    pub const SYNC_BEFORE: u8 = 32;
    /// `%raw`
    pub const RAW: u8 = 64;
    /// A `%raw` that can end a sentence, so that after an error no sync token need follow it.
    pub const LAST_RAW: u8 = 128;

    /// Either kind of sync token.
    pub const SYNC: u8 = SYNC_AFTER | SYNC_BEFORE;
    /// Where no token has any of these, the longest match wins and the parser is never asked.
    pub const CONTEXTUAL: u8 = ASK | WORD | IMMEDIATE;
}

/// State 0 is the start, to which nothing leads, and the state after the last is dead.
///
/// Tokens are numbered as [`Terminal`]s. The end marker's number stands for no token, the next for
/// any skip, and the one after for a pattern that has gone on from a word.
pub struct LexerTables<'a, S, K, I> {
    /// The class of each byte. Those past the end have the class of the last.
    pub classes: &'a [u8],
    /// How many classes there are.
    pub width: usize,
    /// How many states there are.
    pub states: usize,
    /// How many of the first states have a row in `dense`. The others have packed rows.
    pub dense_states: usize,
    /// The next state, by state and class.
    pub dense: &'a [S],
    /// Where each packed row starts, and where the last ends.
    pub index: &'a [I],
    /// Each entry's class.
    pub keys: &'a [u8],
    /// Each entry's next state.
    pub targets: &'a [S],
    /// For each packed row, the dense one that has the classes which it lacks, or the dead state.
    pub parents: &'a [S],
    /// The token that matches in each state. Empty if any is [`flags::CONTEXTUAL`].
    pub winners: &'a [K],
    /// For each state, where the list of the tokens that match there starts. The best is first.
    pub matches: &'a [I],
    /// For each state, where the list of the tokens that can match further on starts.
    pub ahead: &'a [I],
    /// For each state, where the list of the words that its veto spares starts. After each word
    /// stands its length plus the end marker. Empty if no veto spares any.
    pub spared: &'a [I],
    /// The lists. Each ends with the end marker.
    pub lists: &'a [K],
    /// The [`flags`] of each token.
    pub flags: &'a [u8],
    /// All flags that any token has.
    pub all_flags: u8,
    /// Whether a token can break off after its first character, and errors are to say where.
    pub finds_breaks: bool,
    /// Whether a skip can have more than four bytes, the least that a stream's buffer holds.
    pub has_long_skips: bool,
    /// The end marker.
    pub end: Terminal,
    /// The `%terminator`, or the end marker if there is none.
    pub terminator: Terminal,
}

impl<S: Int, K: Int, I: Int> LexerTables<'_, S, K, I> {
    /// What stands for any skip.
    #[inline(always)]
    pub(crate) fn skip(&self) -> Terminal {
        Terminal(self.end.0.wrapping_add(1))
    }

    /// What stands for a pattern that has gone on from a word.
    #[inline(always)]
    pub(crate) fn veto(&self) -> Terminal {
        Terminal(self.end.0.wrapping_add(2))
    }

    /// Whether some token has any of `flags`. Code for flags that no token has is left out.
    #[inline(always)]
    pub(crate) fn has_any(&self, flags: u8) -> bool {
        self.all_flags & flags != 0
    }

    /// Whether `terminal` has any of `flags`.
    #[inline(always)]
    pub(crate) fn has(&self, terminal: Terminal, flags: u8) -> bool {
        self.has_any(flags) && read(self.flags, terminal.0) & usize::from(flags) != 0
    }

    #[inline(always)]
    fn class(&self, byte: u8) -> usize {
        read(self.classes, usize::from(byte).min(self.classes.len().wrapping_sub(1)))
    }

    #[inline(always)]
    pub(crate) fn next(&self, mut state: usize, byte: u8) -> usize {
        let class = self.class(byte);
        if self.dense_states < self.states && state >= self.dense_states {
            let row = state.wrapping_sub(self.dense_states);
            let (start, end) = row_range(self.index, row).unwrap_or_default();
            for entry in start..end {
                if read(self.keys, entry) == class {
                    return read(self.targets, entry);
                }
            }
            state = read(self.parents, row);
        }
        self.dense
            .get(state.wrapping_mul(self.width).wrapping_add(class))
            .map_or(self.states, |next| next.get())
    }

    /// The position after the bytes from `at` on that lead from `state` to itself. No step of this
    /// loop waits for the one before.
    #[inline(always)]
    pub(crate) fn stay(&self, state: usize, input: &[u8], mut at: usize) -> usize {
        while input.get(at).is_some_and(|&byte| self.next(state, byte) == state) {
            at = at.wrapping_add(1);
        }
        at
    }

    /// Takes the next token off the list at `cursor`.
    #[inline(always)]
    pub(crate) fn listed(&self, cursor: &mut usize) -> Option<Terminal> {
        let terminal = Terminal(self.lists.get(*cursor)?.get());
        *cursor = cursor.wrapping_add(1);
        (terminal != self.end).then_some(terminal)
    }
}

//! Rule 3: a word does not match where a pattern matches it and goes on into more of a word.
//!
//! Such a pattern is armed, and its next match is a veto of that word alone. Other words that begin
//! the same text are spared.

use super::Match;
use super::nfa::PatternId;
use super::pattern::Pattern;
use crate::base::index::Id;

/// The words that begin the text so far, as part of a state of the subset construction.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Words {
    /// That of the text, or 0 once no word can match.
    length: u32,
    /// With a length, the words that have it and the patterns that they have armed. Of two words,
    /// the better is the later.
    entries: Vec<(u32, PatternId)>,
}

/// A word that still matches after a veto, and its length.
pub type Spared = (Match, u32);

pub fn continues_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80
}

impl Words {
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    /// Takes out the words whose armed patterns are among the `accepted`. If there are any, returns
    /// the others.
    pub fn veto(&mut self, accepted: &[PatternId], patterns: &[Pattern]) -> Option<Vec<Spared>> {
        let (mut kept, mut spared): (Vec<(u32, PatternId)>, Vec<Spared>) = (Vec::new(), Vec::new());
        for group in self.groups() {
            let is_word = |id: PatternId| patterns[id.index()].is_word;
            if group.iter().any(|&(_, id)| !is_word(id) && accepted.contains(&id)) {
                continue;
            }
            kept.extend(group);
            for &(length, id) in group.iter().filter(|&&(_, id)| is_word(id)) {
                spared.push((patterns[id.index()].matched, length));
            }
        }
        let is_veto = kept.len() < self.entries.len();
        self.entries = kept;
        is_veto.then_some(spared)
    }

    /// The words after one more byte. `accepted` match before it, and `alive` can match with it or
    /// further on.
    pub fn after(
        &self,
        byte: u8,
        accepted: &[PatternId],
        alive: &[PatternId],
        patterns: &[Pattern],
    ) -> Self {
        let is_word = |id: &PatternId| patterns[id.index()].is_word;
        let mut next = self.clone();
        if accepted.iter().any(is_word) {
            for id in accepted.iter().rev() {
                if is_word(id) || patterns[id.index()].can_veto && continues_word(byte) {
                    next.entries.push((self.length, *id));
                }
            }
        }
        next.entries.retain(|(_, id)| is_word(id) || alive.contains(id));
        next.length += 1;
        if alive.iter().any(is_word) { next } else { next.settled(is_word) }
    }

    /// Once no other word can come, one that every veto would strike need not be remembered.
    /// Otherwise the rest of a name would take states of its own after each keyword.
    fn settled(&self, is_word: impl Fn(&PatternId) -> bool) -> Self {
        let (mut doomed, mut others) = (Vec::new(), Vec::new());
        for group in self.groups() {
            let has = |id: &PatternId| group.iter().any(|(_, own)| own == id);
            if self.entries.iter().all(|(_, id)| is_word(id) || has(id)) {
                doomed.clear();
                doomed.extend(group.iter().filter(|(_, id)| !is_word(id)).map(|&(_, id)| (0, id)));
            } else {
                others.extend(group);
            }
        }
        doomed.append(&mut others);
        Self { length: 0, entries: doomed }
    }

    fn groups(&self) -> impl Iterator<Item = &[(u32, PatternId)]> {
        self.entries.chunk_by(|one, other| one.0 == other.0)
    }
}

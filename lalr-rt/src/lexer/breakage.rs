//! Where nothing matches, finds how far a candidate got. Good input never comes here.

use crate::flaw::{Flaw, Unexpected};
use crate::index::{Terminal, read};
use crate::lexer::candidates::{Candidates, Rank};
use crate::lexer::token::Lexer;
use crate::utf8::first_character;

/// The end of the longest text that a candidate can begin with.
pub struct Breakage {
    /// `None` if no candidate takes even the first character.
    pub flaw: Option<Flaw>,
    /// The text ends in the middle of a character, whose rest could change the answer.
    pub is_cut: bool,
}

impl Breakage {
    /// Runs the automaton over `text` from `state`, in which it has read `before` bytes.
    #[cold]
    #[inline(never)]
    pub fn find<L: Lexer>(
        candidates: &mut Candidates<'_, L, impl Fn(Terminal) -> bool>,
        mut state: usize,
        before: usize,
        mut text: &[u8],
    ) -> Self {
        let lexer = candidates.lexer;
        let is_alive = |state: usize| state < lexer.tables().states;
        let mut flaw = Flaw { offset: before, ..Flaw::stray(Unexpected::End) };
        let (mut is_cut, mut is_whole, mut length) = (false, false, 0);
        // The last state from which a candidate was seen to go on, or the start.
        let mut checked = 0;
        loop {
            if state != checked {
                // The bytes of a character that is cut short lead to states that take no ASCII.
                let takes_ascii = || (0..0x80).any(|byte| is_alive(next(lexer, state, byte)));
                if !is_alive(state) || !is_whole && !takes_ascii() {
                    break;
                }
                let Some(within) = ahead(candidates, state) else { break };
                (flaw.within, checked) = (within, state);
            }
            flaw.offset = flaw.offset.saturating_add(length);
            if text.is_empty() {
                flaw.found = Unexpected::End;
                break;
            }
            let (character, bytes) = first_character(text);
            (flaw.found, is_whole) = (Unexpected::new(character), character.is_some());
            (is_cut, length) = (is_cut || bytes == 0, bytes.max(1));
            for _ in 0..length {
                if let Some(&byte) = text.split_off_first() {
                    state = next(lexer, state, byte);
                }
            }
        }
        Self { flaw: (checked != 0).then_some(flaw), is_cut }
    }
}

/// Out of line, it takes less flash. The dead state leads to itself.
#[inline(never)]
fn next(lexer: &impl Lexer, state: usize, byte: u8) -> usize {
    let tables = lexer.tables();
    if state < tables.states { tables.next(state, byte) } else { state }
}

/// A candidate that can match further on from `state`.
#[inline(always)]
fn ahead<L: Lexer>(
    candidates: &mut Candidates<'_, L, impl Fn(Terminal) -> bool>,
    state: usize,
) -> Option<Terminal> {
    let tables = candidates.lexer.tables();
    let mut cursor = read(tables.ahead, state);
    core::iter::from_fn(|| tables.listed(&mut cursor)).find(|&terminal| {
        if terminal < tables.end {
            (candidates.can_shift)(terminal)
        } else {
            terminal == tables.skip() && candidates.rank(terminal) != Rank::Out
        }
    })
}

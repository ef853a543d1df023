//! The bits that describe each token to the runtime.

use lalr_rt::__private::flags;

use super::dfa;
use super::{Match, Subject, pattern};
use crate::base::bitset::BitSet;
use crate::base::index::IdVec;
use crate::grammar::{Lexeme, Terminal, TerminalInfo};

pub fn of_tokens(subject: &Subject) -> IdVec<Terminal, u8> {
    let (overlapping, vetoed) = (overlapping(subject), vetoed(subject));
    let of_token = |(id, token): (Terminal, &TerminalInfo)| {
        let ends: bool = subject.last_tokens.contains(id);
        let is_raw = matches!(token.lexeme, Lexeme::Raw(_));
        let syncs_before: bool =
            token.boundary.is_some() && subject.first_tokens.contains(id) && !ends;
        [
            (flags::ASK, overlapping.contains(Match::of(id)) && !token.is_reserved),
            (flags::CATCH_ALL, token.is_catch_all),
            (flags::WORD, vetoed.contains(Match::of(id)) && pattern::is_word(token)),
            (flags::IMMEDIATE, token.is_immediate),
            (flags::SYNC_BEFORE, syncs_before),
            (flags::SYNC_AFTER, token.boundary.is_some() && !syncs_before),
            (flags::RAW, is_raw),
            (flags::LAST_RAW, is_raw && ends),
        ]
        .into_iter()
        .fold(0, |all, (flag, is_set)| if is_set { all | flag } else { all })
    };
    subject.grammar.terminals.enumerate().map(of_token).collect()
}

/// What matches some text, or the start of it, that something else matches too.
fn overlapping(&Subject { grammar, dfa, ahead, .. }: &Subject) -> BitSet<Match> {
    let mut overlapping: BitSet<Match> = dfa::no_matches(grammar);
    for (id, state) in dfa.states.enumerate().filter(|(_, state)| !state.matches.is_empty()) {
        let mut rivals: BitSet<Match> = ahead[id].clone();
        for &matched in &state.matches {
            rivals.insert(matched);
        }
        rivals.remove(Match::veto(grammar));
        if rivals.len() > 1 {
            overlapping.union_with(&rivals);
        }
    }
    overlapping
}

/// What matches in a state from which a pattern goes on, and a veto can come.
fn vetoed(&Subject { grammar, patterns, dfa, ahead, .. }: &Subject) -> BitSet<Match> {
    let (mut vetoing, mut vetoed) = (dfa::no_matches(grammar), dfa::no_matches(grammar));
    for pattern in patterns.iter().filter(|pattern| pattern.can_veto) {
        vetoing.insert(pattern.matched);
    }
    for (id, state) in dfa.states.enumerate() {
        let goes_on = |&other: &Match| vetoing.contains(other) && ahead[id].contains(other);
        if ahead[id].contains(Match::veto(grammar)) && state.matches.iter().any(goes_on) {
            for &matched in &state.matches {
                vetoed.insert(matched);
            }
        }
    }
    vetoed
}

//! Texts to show in warnings, and what the lexer makes of them.

use std::collections::{HashMap, VecDeque};
use std::slice;

use crate::base::index::IdVec;
use crate::base::source::Spanned;
use crate::grammar::{Grammar, Lexeme, Terminal};
use crate::lexer::dfa::{Dfa, LexState, START};
use crate::lexer::pattern::Pattern;
use crate::lexer::{Match, Subject, nfa, subsets};

pub struct Texts<'a> {
    grammar: &'a Grammar,
    dfa: &'a Dfa,
    /// For all that can be matched, the states in which it is.
    pub matching: IdVec<Match, Vec<LexState>>,
    /// For each state but the start, the last step of a shortest text that leads to it.
    steps: IdVec<LexState, Option<(LexState, u8)>>,
}

impl<'a> Texts<'a> {
    pub fn new(&Subject { grammar, dfa, .. }: &Subject<'a>) -> Self {
        // For each class, its most readable byte.
        let mut bytes: Vec<u8> = Vec::new();
        let mut is_taken = [false; 256];
        for byte in [b'a'..=b'z', b'A'..=b'Z', b' '..=b'~', 0..=u8::MAX].into_iter().flatten() {
            let class = usize::from(dfa.classes[usize::from(byte)]);
            if !std::mem::replace(&mut is_taken[class], true) {
                bytes.push(byte);
            }
        }
        let mut steps = IdVec::filled(dfa.states.len(), None);
        let mut queue = VecDeque::from([START]);
        while let Some(state) = queue.pop_front() {
            for &byte in &bytes {
                if let Some(next) = dfa.step(state, byte).filter(|&next| steps[next].is_none()) {
                    steps[next] = Some((state, byte));
                    queue.push_back(next);
                }
            }
        }
        Self { grammar, dfa, matching: dfa.matching(grammar), steps }
    }

    pub fn leading_to(&self, mut state: LexState) -> Vec<u8> {
        let mut text = Vec::new();
        while let Some((before, byte)) = self.steps[state] {
            text.push(byte);
            state = before;
        }
        text.reverse();
        text
    }

    /// A few texts that it matches.
    pub fn examples(&self, matched: Match) -> impl Iterator<Item = Vec<u8>> {
        const FEW: usize = 8;
        self.matching[matched].iter().take(FEW).map(|&state| self.leading_to(state))
    }

    /// What matches all of `text`.
    pub fn matches(&self, text: &[u8]) -> &'a [Match] {
        run(self.dfa, text).map_or(&[], |state| &self.dfa.states[state].matches)
    }

    pub fn tokens(&self, text: &[u8]) -> impl Iterator<Item = Terminal> + use<'a> {
        let grammar = self.grammar;
        self.matches(text).iter().filter_map(move |matched| matched.terminal(grammar))
    }

    pub fn is_skipped(&self, text: &[u8]) -> bool {
        self.matches(text).iter().any(|matched| matched.is_skip(self.grammar))
    }
}

/// The patterns that are written between slashes, each with its source.
pub fn written<'a>(
    subject: &Subject<'a>,
) -> impl Iterator<Item = (&'a Pattern, &'a Spanned<String>)> {
    let grammar = subject.grammar;
    let skips: HashMap<usize, &Spanned<String>> =
        grammar.settings.skips.iter().map(|skip| (skip.span.start, skip)).collect();
    subject.patterns.iter().filter_map(move |pattern| {
        match pattern.matched.terminal(grammar).map(|token| &grammar.terminals[token].lexeme) {
            Some(Lexeme::Pattern(source)) => Some((pattern, source)),
            Some(_) => None,
            None => Some((pattern, *skips.get(&pattern.span.start)?)),
        }
    })
}

/// The state after `text`, if a match can begin so.
pub fn run(dfa: &Dfa, text: &[u8]) -> Option<LexState> {
    text.iter().try_fold(START, |state, &byte| dfa.step(state, byte))
}

/// The automaton of one pattern.
pub fn alone(grammar: &Grammar, pattern: &Pattern) -> Option<Dfa> {
    let patterns = slice::from_ref(pattern);
    nfa::build(patterns).and_then(|nfa| subsets::build(grammar, patterns, &nfa)).ok()
}

/// For a message, with control characters escaped as in Rust.
pub fn shown(text: &[u8]) -> String {
    let escaped = |c: char| if c.is_control() { c.escape_debug().to_string() } else { c.into() };
    String::from_utf8_lossy(text).chars().map(escaped).collect()
}

//! Patterns that make lexing take quadratic time.

use std::collections::{HashSet, VecDeque};

use super::texts::{self, Texts};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::digraph::{self, Relation};
use crate::base::problem::Problem;
use crate::lexer::Subject;
use crate::lexer::dfa::{Dfa, LexState, START};

/// Finds a loop that the lexer can run through in vain, fall back from, and enter again.
pub fn find(subject: &Subject, texts: &Texts) -> Option<Diagnostic> {
    const LOOPS_TRIED: usize = 16;
    let Subject { grammar, patterns, dfa, ahead, .. } = *subject;
    let is_undecided = |state: &LexState| dfa.states[*state].matches.is_empty();
    let onward: Relation<LexState> = dfa
        .successors()
        .into_iter()
        .map(|next| next.into_iter().filter(is_undecided).collect::<Vec<_>>())
        .collect();
    let looping: Vec<LexState> = digraph::cycles(&onward).concat();
    let state =
        looping.into_iter().take(LOOPS_TRIED).find(|&state| is_entered_again(dfa, state))?;
    let mut culprits = patterns.iter().filter(|pattern| ahead[state].contains(pattern.matched));
    // The automaton does not tell one skip from another.
    let text: Vec<u8> = texts.leading_to(state);
    let pattern = culprits.find(|pattern| {
        pattern.longest().is_none()
            && texts::alone(grammar, pattern).is_some_and(|own| texts::run(&own, &text).is_some())
    })?;
    // Every language with `/* */` has this, and its parser soon rejects `/` `*`.
    let severity =
        if pattern.matched.is_skip(grammar) { Severity::Advice } else { Severity::Warning };
    let message = "lexing can take quadratic time: this pattern may read far, fail, and be tried again after a shorter token";
    Some(Diagnostic::new(Problem::Rereading, severity, message).label(pattern.span, ""))
}

/// Whether some text leads from the start past a match to `state`, and also from `state` to itself without one.
fn is_entered_again(dfa: &Dfa, state: LexState) -> bool {
    const PAIRS_TRIED: usize = 5_000;
    let mut seen = HashSet::new();
    let mut queue = VecDeque::from([(START, state, false)]);
    while let Some((fresh, looping, has_matched)) =
        queue.pop_front().filter(|_| seen.len() < PAIRS_TRIED)
    {
        if has_matched && fresh == state && looping == state {
            return true;
        }
        let steps = dfa.states[fresh].next.iter().zip(&dfa.states[looping].next);
        for (fresh, looping) in steps.filter_map(|(one, other)| one.zip(*other)) {
            let next = (fresh, looping, has_matched || !dfa.states[fresh].matches.is_empty());
            if dfa.states[looping].matches.is_empty() && seen.insert(next) {
                queue.push_back(next);
            }
        }
    }
    false
}

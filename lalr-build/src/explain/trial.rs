//! Runs a table on an example, so that what is said of the example has been seen to happen.

use std::ops::Range;

use super::Sentence;
use super::steps::StepsLeft;
use crate::grammar::Grammar;
use crate::lr::automaton::StateId;
use crate::lr::table::{Move, Table};

/// A table with conflicts can reduce for ever, so each token gets only so many moves.
const MOVES_PER_TOKEN: usize = 64;

/// What the parser made of a sentence.
#[derive(Default)]
pub struct Trial {
    pub is_accepted: bool,
    /// The states that it was in when the token after the dot came next.
    pub states_at_dot: Vec<StateId>,
    /// The tokens of each reduction.
    pub phrases: Vec<Range<usize>>,
}

/// `None` if it takes too long.
pub fn run(
    grammar: &Grammar,
    table: &Table,
    sentence: &Sentence,
    steps_left: &mut StepsLeft,
) -> Option<Trial> {
    let mut trial = Trial::default();
    // Each state, and the first token of the symbol that led to it.
    let mut stack: Vec<(StateId, usize)> = vec![(sentence.start, 0)];
    let mut at = 0;
    for _ in 0..MOVES_PER_TOKEN * (sentence.terminals.len() + 1) {
        steps_left.spend(1)?;
        let (state, _) = *stack.last()?;
        if at == sentence.dot {
            trial.states_at_dot.push(state);
        }
        let next = sentence.terminals.get(at).copied().unwrap_or(grammar.end);
        match table.action(grammar, state, next) {
            Move::Shift(target) => {
                stack.push((target, at));
                at += 1;
            }
            Move::Reduce(id) => {
                let rule = &grammar.rules[id];
                let kept = stack.len() - rule.right.len();
                let first = stack.get(kept).map_or(at, |&(_, first)| first);
                stack.truncate(kept);
                stack.push((table.states[stack.last()?.0].goto(rule.left)?, first));
                trial.phrases.push(first..at);
            }
            last => return Some(Trial { is_accepted: last == Move::Accept, ..trial }),
        }
    }
    None
}

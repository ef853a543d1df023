//! Derives a sentence token by token, with the table beside it.
//!
//! Resolved conflicts take sentences out of the language, so a long derivation would hardly ever be
//! accepted whole. Where the table refuses a token, the walk goes back: mostly a little, and twice
//! as far half as often, much as in Luby, Sinclair and Zuckerman's restarts.

use fastrand::Rng;

use super::derive::{Deriver, Goal};
use super::forest::{Draft, Forest, Version};
use super::lengths::Lengths;
use super::text::Writer;
use crate::base::index::Id;
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::lr::automaton::StateId;
use crate::lr::table::{Move, Table};

/// The steps of derivation for one sentence, and for each of its tokens.
const WORK: usize = 100_000;
const WORK_PER_TOKEN: usize = 200;
/// How often a token is spelled before the walk goes back.
const SPELLINGS: usize = 12;

pub struct Walk<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a Table,
    pub lengths: &'a Lengths,
    pub writer: &'a Writer<'a>,
}

/// The walk after a token.
#[derive(Clone, Copy)]
struct Place {
    terminal: Terminal,
    goals: Version,
    states: Version,
    text_end: usize,
}

/// A sentence so far.
struct Trail {
    goals: Forest<Goal>,
    states: Forest<StateId>,
    /// The first is before any token.
    places: Vec<Place>,
    text: Vec<u8>,
    work_left: usize,
    /// As the deriver's.
    slack: usize,
}

impl Walk<'_> {
    /// A sentence of about `size` tokens, unless the work runs out first.
    pub fn sentence(&self, start: usize, size: usize, rng: &mut Rng) -> Option<Vec<u8>> {
        let mut trail: Trail = self.begin(start, size);
        let (mut longest, mut dead_ends): (usize, usize) = (0, 0);
        while trail.work_left > 0 {
            match self.step(&mut trail, rng) {
                Some(true) => return Some(trail.text),
                Some(false) if trail.places.len() > longest => {
                    (longest, dead_ends, trail.slack) = (trail.places.len(), 0, 0)
                }
                Some(false) => {}
                None => {
                    dead_ends += 1;
                    let back: usize = (1 << dead_ends.trailing_zeros()) - 1;
                    trail.slack = back;
                    trail.places.truncate(trail.places.len().saturating_sub(back).max(1));
                }
            }
        }
        None
    }

    fn begin(&self, start: usize, size: usize) -> Trail {
        let symbol: Symbol = Symbol::Nonterminal(self.grammar.starts[start].symbol);
        let (mut goals, mut states) = (Forest::new(), Forest::new());
        let (mut goal, mut state) = (Draft::of(Version::default()), Draft::of(Version::default()));
        goal.push(Goal::Symbol(symbol, size));
        state.push(StateId::new(start));
        let (goal, state) = (goals.keep(goal), states.keep(state));
        Trail {
            goals,
            states,
            places: vec![Place {
                terminal: self.grammar.end,
                goals: goal,
                states: state,
                text_end: 0,
            }],
            text: Vec::new(),
            work_left: WORK + WORK_PER_TOKEN * size.max(self.lengths.of(symbol).least),
            slack: 0,
        }
    }

    /// Adds a token, and says whether the sentence is complete. `None` is a dead end.
    fn step(&self, trail: &mut Trail, rng: &mut Rng) -> Option<bool> {
        let last: Place = *trail.places.last()?;
        trail.text.truncate(last.text_end);
        let mut goals = Draft::of(last.goals);
        let terminal: Terminal = self.derive(trail, &mut goals, rng)?;
        let (states, is_accepted) = self.shift(&trail.states, last.states, terminal)?;
        if is_accepted {
            return Some(true);
        }
        if terminal != self.grammar.end {
            (0..SPELLINGS).find(|&attempt| self.spell(trail, terminal, attempt, rng))?;
        }
        let (goals, states) = (trail.goals.keep(goals), trail.states.keep(states));
        trail.places.push(Place { terminal, goals, states, text_end: trail.text.len() });
        Some(false)
    }

    /// The derivation's next terminal, and the end marker after its last.
    fn derive(
        &self,
        trail: &mut Trail,
        goals: &mut Draft<Goal>,
        rng: &mut Rng,
    ) -> Option<Terminal> {
        let mut deriver: Deriver = Deriver {
            grammar: self.grammar,
            lengths: self.lengths,
            rng,
            position: trail.places.len() - 1,
            slack: trail.slack,
        };
        loop {
            trail.work_left = trail.work_left.checked_sub(1)?;
            match goals.pop(&trail.goals) {
                None => return Some(self.grammar.end),
                Some(Goal::Symbol(Symbol::Terminal(terminal), _)) => return Some(terminal),
                Some(Goal::Symbol(Symbol::Nonterminal(id), end)) => deriver.expand(id, end, goals),
                Some(Goal::Rounds(id, end)) => deriver.go_round(id, end, goals),
            }
        }
    }

    /// The stack after `terminal`, and whether that was accepted and not shifted.
    fn shift(
        &self,
        forest: &Forest<StateId>,
        before: Version,
        terminal: Terminal,
    ) -> Option<(Draft<StateId>, bool)> {
        let mut stack = Draft::of(before);
        for _ in 0..WORK {
            match self.table.action(self.grammar, stack.top(forest)?, terminal) {
                Move::Shift(target) => {
                    stack.push(target);
                    return Some((stack, false));
                }
                Move::Reduce(rule) => {
                    let rule = &self.grammar.rules[rule];
                    rule.right.iter().for_each(|_| _ = stack.pop(forest));
                    stack.push(self.table.states[stack.top(forest)?].goto(rule.left)?);
                }
                Move::Accept => return Some((stack, true)),
                Move::Error => break,
            }
        }
        None
    }

    /// Adds a text for `terminal`, and says whether it and the token before it read back as such.
    fn spell(&self, trail: &mut Trail, terminal: Terminal, attempt: usize, rng: &mut Rng) -> bool {
        let Trail { states, places, text, .. } = trail;
        let Some((last, earlier)) = places.split_last() else { return false };
        text.truncate(last.text_end);
        self.writer.add(text, terminal, attempt, rng);
        let reads = |from: &Place, terminal: Terminal, end: usize| {
            let can_shift = |next: Terminal| self.shift(states, from.states, next).is_some();
            self.writer.reads(text, from.text_end..end, terminal, can_shift)
        };
        reads(last, terminal, text.len())
            && earlier.last().is_none_or(|before| reads(before, last.terminal, last.text_end))
    }
}

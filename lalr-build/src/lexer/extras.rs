//! What a match has besides its pattern: a follower, and the user's blocks.

use super::Match;
use super::follower::Follower;
use super::pattern::Pattern;
use crate::base::index::IdVec;
use crate::grammar::{Grammar, Owner};

#[derive(Clone, Default)]
pub struct Extras {
    pub follower: Option<Follower>,
    /// With `%if`, what stands for the question whether it may still match here.
    pub condition: Option<Match>,
    pub has_scan: bool,
    /// The runtime's number for a skip that has a block.
    pub coded_skip: Option<u32>,
}

pub fn of_matches(grammar: &Grammar, patterns: &[Pattern]) -> IdVec<Match, Extras> {
    let mut all = IdVec::filled(Match::count(grammar), Extras::default());
    // The terminator's copy among the skips has the terminator's follower, and the others none.
    for pattern in patterns.iter().filter(|it| it.matched != Match::skip(grammar)) {
        all[pattern.matched].follower = pattern.follower.clone();
    }
    let mut conditions = 0..;
    for (owner, blocks) in grammar.lexer_blocks() {
        let extras = &mut all[Match::of_owner(grammar, owner)];
        extras.has_scan = blocks.scan.is_some();
        extras.coded_skip =
            matches!(owner, Owner::Skip(_)).then(|| grammar.number_of(owner) as u32);
        if blocks.condition.is_some() {
            extras.condition = conditions.next().map(|number| Match::condition(grammar, number));
        }
    }
    all
}

//! Packs the automaton into rows and lists.

use std::collections::HashMap;

use lalr_rt::__private::flags;

use super::dfa::{Dfa, LexState, START};
use super::{LEAST_BUFFER, Match, Subject, Tables};
use crate::base::index::{Id, IdVec};
use crate::grammar::{Lexeme, Terminal};

pub fn pack(subject: &Subject, is_fast: bool) -> Tables {
    let Subject { grammar, dfa, .. } = *subject;
    let token_flags: IdVec<Terminal, u8> = super::flags::of_tokens(subject);
    let mut skips = subject.patterns.iter().filter(|one| one.matched == Match::skip(grammar));
    let mut tables = Tables {
        width: dfa.width(),
        states: dfa.states.len(),
        end: grammar.end.index(),
        terminator: grammar.terminator().unwrap_or(grammar.end).index(),
        finds_breaks: !grammar.settings.simple_errors && dfa.can_break_off(grammar),
        has_long_skips: skips.any(|skip| skip.longest().is_none_or(|length| length > LEAST_BUFFER)),
        ..Tables::default()
    };
    tables.classes = dfa.classes.map(u32::from).to_vec();
    while !is_fast && matches!(tables.classes[..], [.., before, last] if before == last) {
        tables.classes.pop();
    }
    tables.all_flags = token_flags.iter().fold(0, |all, flags| all | flags);
    let flagged = token_flags.iter().rposition(|&flags| flags != 0).map_or(0, |last| last + 1);
    tables.flags = token_flags.iter().take(flagged).map(|&flags| flags.into()).collect();
    let order = tables.add_rows(dfa, is_fast);
    tables.add_lists(subject, &token_flags, &order);
    #[cfg(any(test, feature = "cli"))]
    {
        tables.bytes = [&tables.classes, &tables.keys, &tables.flags]
            .map(|array| array.iter().map(|&byte| byte as u8).collect::<Vec<_>>());
    }
    tables
}

impl Tables {
    /// Returns the states in the order of their new numbers.
    fn add_rows(&mut self, dfa: &Dfa, is_fast: bool) -> Vec<LexState> {
        /// How many full rows a packed one is compared with.
        const RIVALS: usize = 8;
        // The start and the loops see most of the input, so they get full rows.
        let is_hot =
            |id: LexState| is_fast || id == START || dfa.states[id].next.contains(&Some(id));
        let (mut dense, others): (Vec<LexState>, Vec<LexState>) =
            dfa.states.ids().partition(|&id| is_hot(id));
        let differing = |id: LexState, parent: Option<LexState>| {
            let inherited =
                move |class: usize| parent.and_then(|parent| dfa.states[parent].next[class]);
            (0..dfa.width()).filter(move |&class| dfa.states[id].next[class] != inherited(class))
        };
        let mut packed: Vec<(LexState, Option<LexState>)> = Vec::new();
        for id in others {
            let rivals = [None].into_iter().chain(dense.iter().take(RIVALS).copied().map(Some));
            let parent = rivals.min_by_key(|&parent| differing(id, parent).count()).flatten();
            if 2 * differing(id, parent).count() + 2 < self.width {
                packed.push((id, parent))
            } else {
                dense.push(id)
            }
        }

        let order: Vec<LexState> =
            dense.iter().copied().chain(packed.iter().map(|&(id, _)| id)).collect();
        let mut numbers: IdVec<LexState, u32> = IdVec::filled(order.len(), 0);
        order.iter().zip(0..).for_each(|(&id, number)| numbers[id] = number);
        let number =
            |state: Option<LexState>| state.map_or(order.len() as u32, |state| numbers[state]);
        self.dense_states = dense.len();
        self.dense =
            dense.iter().flat_map(|&id| &dfa.states[id].next).map(|&next| number(next)).collect();
        self.index.extend((!packed.is_empty()).then_some(0));
        for (id, parent) in packed {
            for class in differing(id, parent) {
                self.keys.push(class as u32);
                self.targets.push(number(dfa.states[id].next[class]));
            }
            self.index.push(self.keys.len() as u32);
            self.parents.push(number(parent));
        }
        order
    }

    fn add_lists(&mut self, subject: &Subject, flags: &IdVec<Terminal, u8>, order: &[LexState]) {
        let Subject { grammar, dfa, .. } = *subject;
        let mut lists: Vec<Vec<Match>> =
            order.iter().map(|&id| dfa.states[id].matches.clone()).collect();
        if self.all_flags & flags::CONTEXTUAL == 0 {
            let winner = |list: &Vec<Match>| list.first().map_or(grammar.end.0, |winner| winner.0);
            self.winners = lists.iter().map(winner).collect();
        }
        for &id in order {
            let is_whole: bool = self.finds_breaks && !dfa.ends_token(id, grammar);
            lists.push(further(subject, flags, id, is_whole));
        }
        // The runtime forgets only the words that have the flag.
        if dfa.spared.iter().flatten().any(|&(word, _)| flags[Terminal(word.0)] & flags::WORD != 0)
        {
            for &id in order {
                let words = dfa.spared[dfa.states[id].spares].iter();
                let pairs = words.flat_map(|&(word, length)| [word, Match(grammar.end.0 + length)]);
                lists.push(pairs.collect());
            }
        }
        self.matches = self.store(&lists);
        self.ahead = self.matches.split_off(order.len());
        self.spared = self.ahead.split_off(order.len());
    }

    /// Returns where each list starts. One that is the tail of a longer one takes no room.
    fn store(&mut self, lists: &[Vec<Match>]) -> Vec<u32> {
        /// Longer tails are seldom lists of their own.
        const LONGEST_TAIL: usize = 4;
        let mut by_length: Vec<Vec<&[Match]>> = Vec::new();
        for list in lists {
            by_length.resize(by_length.len().max(list.len() + 1), Vec::new());
            by_length[list.len()].push(list);
        }
        let mut starts: HashMap<&[Match], u32> = HashMap::new();
        for &list in by_length.iter().rev().flatten() {
            if starts.contains_key(list) {
                continue;
            }
            let tails = list.len().saturating_sub(LONGEST_TAIL)..=list.len();
            for skipped in std::iter::once(0).chain(tails) {
                starts.entry(&list[skipped..]).or_insert((self.lists.len() + skipped) as u32);
            }
            self.lists.extend(list.iter().map(|matched| matched.0).chain([self.end as u32]));
        }
        lists.iter().map(|list| starts[list.as_slice()]).collect()
    }
}

/// What can match further on from `state`: a veto, patterns, a skip, literals. But a token that is
/// always a candidate comes first, and then only sync tokens are needed unless the list `is_whole`.
fn further(
    &Subject { grammar, ahead, .. }: &Subject,
    flags: &IdVec<Terminal, u8>,
    state: LexState,
    is_whole: bool,
) -> Vec<Match> {
    // No list is read at the start.
    if state == START {
        return Vec::new();
    }
    let flags_of = |matched: Match| matched.terminal(grammar).map(|terminal| flags[terminal]);
    let is_sure = |&matched: &Match| {
        flags_of(matched).is_some_and(|own| own & (flags::ASK | flags::CATCH_ALL) == 0)
    };
    let (sure, veto) = (ahead[state].iter().find(is_sure), Match::veto(grammar));
    let first: Option<Match> = sure.or(ahead[state].contains(veto).then_some(veto));
    let (mut list, mut literals): (Vec<Match>, Vec<Match>) = (Vec::from_iter(first), Vec::new());
    for matched in ahead[state].iter().filter(|&other| Some(other) != first && other != veto) {
        let is_sync: bool = flags_of(matched).is_some_and(|own| own & flags::SYNC != 0);
        if is_whole || is_sync || sure.is_none() {
            match matched.terminal(grammar).map(|token| &grammar.terminals[token].lexeme) {
                Some(Lexeme::Literal(_)) => literals.push(matched),
                _ => list.push(matched),
            }
        }
    }
    list.append(&mut literals);
    list
}

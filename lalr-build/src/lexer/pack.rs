//! Packs the automaton into the arrays that the runtime's `lexer/tables.rs` describes.

use std::collections::HashMap;

use lalr_rt::__private::flags;

use super::Match;
use super::dfa::{Ahead, Dfa, LexState, START};
use crate::grammar::{Grammar, Lexeme, Terminal};
use crate::index::{Id, IdVec};
use crate::lean::{CollectVec, LeanSort};
use crate::pack::Array;

/// The fields are those of the runtime's `LexerTables`.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    classes: Vec<u32>,
    pub width: usize,
    pub states: usize,
    pub dense_states: usize,
    dense: Vec<u32>,
    index: Vec<u32>,
    keys: Vec<u32>,
    targets: Vec<u32>,
    parents: Vec<u32>,
    winners: Vec<u32>,
    matches: Vec<u32>,
    ahead: Vec<u32>,
    lists: Vec<u32>,
    flags: Vec<u32>,
    pub all_flags: u8,
    pub end: usize,
    pub terminator: usize,
    /// The three arrays that are always bytes, as the runtime takes them.
    #[cfg(any(test, feature = "cli"))]
    bytes: [Vec<u8>; 3],
}

pub fn pack(
    grammar: &Grammar,
    dfa: &Dfa,
    ahead: &Ahead,
    token_flags: &IdVec<Terminal, u8>,
    is_fast: bool,
) -> Tables {
    let mut tables = Tables {
        width: dfa.width(),
        states: dfa.states.len(),
        end: grammar.end.index(),
        terminator: grammar.terminator().unwrap_or(grammar.end).index(),
        ..Tables::default()
    };
    tables.classes = dfa.classes.map(u32::from).to_vec();
    while !is_fast && matches!(tables.classes[..], [.., before, last] if before == last) {
        tables.classes.pop();
    }
    tables.all_flags = token_flags.iter().fold(0, |all, flags| all | flags);
    let flagged = token_flags.iter().rposition(|&flags| flags != 0).map_or(0, |last| last + 1);
    tables.flags = token_flags.iter().take(flagged).map(|&flags| flags.into()).collect_vec();
    let order = tables.add_rows(dfa, is_fast);
    tables.add_lists(grammar, dfa, ahead, token_flags, &order);
    #[cfg(any(test, feature = "cli"))]
    {
        tables.bytes = [&tables.classes, &tables.keys, &tables.flags]
            .map(|array| array.iter().map(|&byte| byte as u8).collect());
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
            dense.iter().copied().chain(packed.iter().map(|&(id, _)| id)).collect_vec();
        let mut numbers: IdVec<LexState, u32> = IdVec::filled(order.len(), 0);
        order.iter().zip(0..).for_each(|(&id, number)| numbers[id] = number);
        let number =
            |state: Option<LexState>| state.map_or(order.len() as u32, |state| numbers[state]);
        self.dense_states = dense.len();
        self.dense = dense
            .iter()
            .flat_map(|&id| &dfa.states[id].next)
            .map(|&next| number(next))
            .collect_vec();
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

    fn add_lists(
        &mut self,
        grammar: &Grammar,
        dfa: &Dfa,
        ahead: &Ahead,
        token_flags: &IdVec<Terminal, u8>,
        order: &[LexState],
    ) {
        let has = |matched: Match, flags: u8| {
            matched.terminal(grammar).is_some_and(|terminal| token_flags[terminal] & flags != 0)
        };
        let is_sure = |matched: Match| {
            matched.terminal(grammar).is_some() && !has(matched, flags::ASK | flags::CATCH_ALL)
        };
        let is_literal = |matched: Match| {
            matched
                .terminal(grammar)
                .is_some_and(|t| matches!(grammar.terminals[t].lexeme, Lexeme::Literal(_)))
        };
        let mut lists: Vec<Vec<Match>> =
            order.iter().map(|&id| dfa.states[id].matches.clone()).collect_vec();
        for &id in order {
            // No list is read at the start, and none past a token that is always a candidate.
            let mut further: Vec<Match> = ahead[id].iter().filter(|_| id != START).collect_vec();
            if let Some(sure) = further.iter().copied().find(|&matched| is_sure(matched)) {
                further.retain(|&other| {
                    other == sure || has(other, flags::SYNC_AFTER | flags::SYNC_BEFORE)
                });
            }
            further.lean_sort_by_key(|&matched| {
                (matched != Match::veto(grammar), is_literal(matched))
            });
            lists.push(further);
        }

        // A list that is the tail of a longer one takes no room.
        let mut by_length: Vec<&[Match]> = lists.iter().map(Vec::as_slice).collect_vec();
        by_length.lean_sort_by_key(|list| std::cmp::Reverse(list.len()));
        let mut starts: HashMap<&[Match], u32> = HashMap::new();
        for list in by_length {
            if !starts.contains_key(list) {
                for skipped in std::iter::once(0).chain(list.len().saturating_sub(4)..=list.len()) {
                    starts.entry(&list[skipped..]).or_insert((self.lists.len() + skipped) as u32);
                }
                self.lists.extend(list.iter().map(|matched| matched.0).chain([grammar.end.0]));
            }
        }
        self.matches = lists.iter().map(|list| starts[list.as_slice()]).collect_vec();
        self.ahead = self.matches.split_off(order.len());
        if self.all_flags & (flags::ASK | flags::WORD | flags::IMMEDIATE) == 0 {
            let winner = |list: &Vec<Match>| list.first().map_or(grammar.end.0, |winner| winner.0);
            self.winners = lists[..order.len()].iter().map(winner).collect_vec();
        }
    }

    /// The next state, in tables whose rows are all full.
    pub fn next(&self, state: usize, byte: u8) -> Option<usize> {
        let next =
            self.dense[state * self.width + self.classes[usize::from(byte)] as usize] as usize;
        (next < self.states).then_some(next)
    }

    /// The token that matches in `state`, in tables whose matches do not overlap.
    pub fn winner(&self, state: usize) -> Option<usize> {
        Some(self.winners[state] as usize).filter(|&winner| winner != self.end)
    }

    /// All that ships, if both `parse` and `Stream` are used.
    pub fn arrays(&self) -> Vec<Array<'_>> {
        let mut arrays = vec![
            Array::new("classes", &self.classes),
            Array::new("keys", &self.keys),
            Array::new("flags", &self.flags),
        ];
        arrays.extend(Array::alike([
            ("dense", &self.dense),
            ("targets", &self.targets),
            ("parents", &self.parents),
        ]));
        arrays.extend(Array::alike([("winners", &self.winners), ("lists", &self.lists)]));
        arrays.extend(Array::alike([
            ("index", &self.index),
            ("matches", &self.matches),
            ("ahead", &self.ahead),
        ]));
        arrays
    }

    /// The tables as the runtime reads them, for lexing with no Rust compiled.
    #[cfg(any(test, feature = "cli"))]
    pub fn runtime(&self) -> lalr_rt::__private::LexerTables<'_, u32, u32, u32> {
        let Self { width, states, dense_states, all_flags, end, .. } = *self;
        let Self {
            dense,
            index,
            targets,
            parents,
            winners,
            matches,
            ahead,
            lists,
            bytes: [classes, keys, flags],
            ..
        } = self;
        let end = lalr_rt::__private::Terminal(end);
        lalr_rt::__private::LexerTables {
            classes,
            width,
            states,
            dense_states,
            dense,
            index,
            keys,
            targets,
            parents,
            winners,
            matches,
            ahead,
            lists,
            flags,
            all_flags,
            end,
            terminator: lalr_rt::__private::Terminal(self.terminator),
        }
    }
}

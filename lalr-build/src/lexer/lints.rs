//! Finds the patterns that would not do what their writer expects.

use std::collections::{HashSet, VecDeque};

use super::Match;
use super::dfa::{Ahead, Dfa, LexState, START};
use super::pattern::Pattern;
use crate::analysis::Analysis;
use crate::automaton::StateId;
use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::digraph::{self, Relation};
use crate::grammar::{Grammar, Lexeme, Symbol, Terminal, TerminalSet};
use crate::index::{Id, IdVec};
use crate::lean::CollectVec;
use crate::table::Table;

pub struct Subject<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
    pub table: &'a Table,
    pub patterns: &'a [Pattern],
    pub dfa: &'a Dfa,
    pub ahead: &'a Ahead,
}

/// Where the lexer can be asked for a token.
struct Contexts {
    /// The distinct sets of tokens that can come next.
    sets: HashSet<TerminalSet>,
    /// For each token, those that can come after it.
    followers: IdVec<Terminal, TerminalSet>,
}

pub fn check(subject: &Subject, diagnostics: &mut Diagnostics) {
    let contexts = subject.contexts();
    let mut matching: IdVec<Match, Vec<LexState>> =
        IdVec::filled(Match::veto(subject.grammar).index() + 1, Vec::new());
    for (id, state) in subject.dfa.states.enumerate() {
        state.matches.iter().for_each(|&matched| matching[matched].push(id));
    }
    let last = subject.analysis.last(subject.grammar);
    for pattern in subject.patterns {
        let Some(token) = pattern
            .matched
            .terminal(subject.grammar)
            .filter(|&token| subject.grammar.terminals[token].is_used)
        else {
            continue;
        };
        let states = &matching[pattern.matched];
        let ends_sentence =
            subject.grammar.starts.iter().any(|start| last[start.symbol].contains(token));
        let found = [
            subject.always_beaten(pattern, token, states, &contexts),
            subject.runs_past_literal(pattern, token, &matching, &contexts),
            subject.splits_words(pattern, token, states, &contexts),
            subject.ends_late(pattern, token, states, &contexts, ends_sentence),
        ];
        found.into_iter().flatten().for_each(|found| diagnostics.push(found));
    }
    subject.raws(diagnostics);
    subject.rereading().into_iter().for_each(|found| diagnostics.push(found));
}

impl Subject<'_> {
    fn name(&self, token: Terminal) -> &str {
        &self.grammar.terminals[token].name
    }

    fn can_match_from(&self, state: Option<LexState>, matched: Match) -> bool {
        state.is_some_and(|state| {
            self.dfa.states[state].matches.contains(&matched) || self.ahead[state].contains(matched)
        })
    }

    fn contexts(&self) -> Contexts {
        let grammar = self.grammar;
        let mut contexts = Contexts {
            sets: HashSet::new(),
            followers: IdVec::filled(grammar.terminals.len(), grammar.no_terminals()),
        };
        for (id, state) in self.table.states.enumerate() {
            let item = state.kernel[0];
            match item
                .dot
                .checked_sub(1)
                .map(|before| grammar.rules[item.rule].right[before as usize])
            {
                Some(Symbol::Nonterminal(_)) => continue,
                Some(Symbol::Terminal(token)) => {
                    _ = contexts.followers[token].union_with(&self.table.lookaheads(grammar, id))
                }
                None => {}
            }
            contexts.sets.insert(self.table.lookaheads(grammar, id));
        }
        contexts
    }

    fn always_beaten(
        &self,
        pattern: &Pattern,
        token: Terminal,
        states: &[LexState],
        contexts: &Contexts,
    ) -> Option<Diagnostic> {
        let is_always_there = |other: Terminal| {
            let info = &self.grammar.terminals[other];
            let outranks = self.grammar.terminals[token].is_catch_all >= info.is_catch_all;
            outranks
                && (info.is_reserved
                    || contexts.sets.iter().all(|set| !set.contains(token) || set.contains(other)))
        };
        let winner = |state: &LexState| {
            let better = self.dfa.states[*state]
                .matches
                .iter()
                .take_while(|&&other| other != pattern.matched);
            better
                .filter_map(|other| other.terminal(self.grammar))
                .find(|&other| is_always_there(other))
        };
        let winner = *states.iter().map(winner).collect::<Option<Vec<Terminal>>>()?.first()?;
        let message = format!(
            "`{}` never matches: `{}` matches the same text, and wins",
            self.name(token),
            self.name(winner)
        );
        Some(
            Diagnostic::warning(pattern.span, message)
                .note("of two matches of one length, a literal wins, and then the earlier pattern"),
        )
    }

    fn runs_past_literal(
        &self,
        pattern: &Pattern,
        token: Terminal,
        matching: &IdVec<Match, Vec<LexState>>,
        contexts: &Contexts,
    ) -> Option<Diagnostic> {
        if pattern.is_literal
            || !pattern.matches_blank
            || self.grammar.terminals[token].is_catch_all
        {
            return None;
        }
        let is_passed = |literal: &&Pattern| {
            let goes_on = |&state: &LexState| {
                self.dfa.states[state].matches.contains(&pattern.matched)
                    && self.ahead[state].contains(pattern.matched)
            };
            let competes = |other: Terminal| {
                contexts.sets.iter().any(|set| set.contains(token) && set.contains(other))
            };
            literal.is_literal
                && matching[literal.matched].iter().any(goes_on)
                && literal.matched.terminal(self.grammar).is_some_and(competes)
        };
        let literal = self.patterns.iter().find(is_passed)?.matched.terminal(self.grammar)?;
        let message = format!(
            "`{}` can run past {}, and then wins as the longer match",
            self.name(token),
            self.name(literal)
        );
        let help = format!(
            "to try it only when nothing else matches, write `%catch-all {}`",
            self.name(token)
        );
        Some(Diagnostic::warning(pattern.span, message).help(help))
    }

    /// A pattern with a bounded repetition stops in the middle of a word, and the next token takes the rest.
    fn splits_words(
        &self,
        pattern: &Pattern,
        token: Terminal,
        states: &[LexState],
        contexts: &Contexts,
    ) -> Option<Diagnostic> {
        if pattern.is_literal {
            return None;
        }
        let step = |state: LexState, class: usize| self.dfa.states[state].next[class];
        let mut letters = (0..=u8::MAX)
            .filter(u8::is_ascii_alphanumeric)
            .map(|byte| usize::from(self.dfa.classes[usize::from(byte)]));
        let follower = letters.find_map(|class| {
            let mut reached = states.iter().filter_map(|&state| step(state, class));
            let is_cut = |state: LexState| {
                self.dfa.states[state].matches.contains(&pattern.matched)
                    && !self.can_match_from(step(state, class), pattern.matched)
            };
            let mut followers =
                contexts.followers[token].iter().filter(|&next| next != self.grammar.end);
            reached.any(is_cut).then(|| {
                followers.find(|&next| self.can_match_from(step(START, class), Match::of(next)))
            })?
        })?;
        let message = format!(
            "a word too long for `{}` would be split, and its rest read as `{}`",
            self.name(token),
            self.name(follower)
        );
        Some(
            Diagnostic::warning(pattern.span, message)
                .help("repeat with `+`, and check the length in the action"),
        )
    }

    /// Only the byte after the token shows that it has ended.
    fn ends_late(
        &self,
        pattern: &Pattern,
        token: Terminal,
        states: &[LexState],
        contexts: &Contexts,
        ends_sentence: bool,
    ) -> Option<Diagnostic> {
        let (grammar, followers) = (self.grammar, &contexts.followers[token]);
        let goes_on = |&state: &LexState| {
            self.ahead[state].contains(pattern.matched)
                || pattern.is_word && self.ahead[state].contains(Match::veto(grammar))
        };
        if !states.iter().any(goes_on) {
            return None;
        }
        if let Some(raw) =
            followers.iter().find(|&next| matches!(grammar.terminals[next].lexeme, Lexeme::Raw(_)))
        {
            let message = format!(
                "`%raw` would need lookahead: only the byte after `{}` shows where that ends",
                self.name(token)
            );
            let found = Diagnostic::blocker(grammar.terminals[raw].span, message);
            return Some(found.help("put a token of fixed length before the bytes, such as ':'"));
        }
        let is_stream = grammar.settings.token_buffer.is_some()
            || grammar.terminals.iter().any(|token| token.is_sync);
        let is_last = ends_sentence && (followers.len() == 1 || grammar.terminals[token].is_sync);
        (is_stream && is_last).then(|| {
            let message = format!("a stream must wait for one more byte when a sentence ends with `{}`", self.name(token));
            Diagnostic::advice(pattern.span, message)
                .help("end it with a token that cannot go on; for lines, use `%token EOL /[\\r\\n]/` and `%terminator EOL`")
        })
    }

    /// The parser must know that a `%raw` is next without looking at it.
    fn raws(&self, diagnostics: &mut Diagnostics) {
        let grammar = self.grammar;
        for (raw, info) in
            grammar.terminals.enumerate().filter(|(_, info)| matches!(info.lexeme, Lexeme::Raw(_)))
        {
            let is_open = |id: StateId| {
                let next = self.table.lookaheads(grammar, id);
                next.contains(raw)
                    && !self.table.rows[id].is_forced
                    && (next.len() > 1 || self.table.states[id].shift(raw).is_none())
            };
            if grammar.starts.iter().any(|start| self.analysis.first[start.symbol].contains(raw)) {
                diagnostics
                    .push(Diagnostic::blocker(info.span, "a sentence cannot begin with `%raw`"));
            } else if self.table.states.ids().any(is_open) {
                let found = Diagnostic::blocker(
                    info.span,
                    "`%raw` would need lookahead: something else can stand here too",
                );
                diagnostics
                    .push(found.help("let the token before it decide that raw bytes follow"));
            }
        }
    }

    /// Finds a loop that the lexer can run through in vain, fall back from, and enter again.
    fn rereading(&self) -> Option<Diagnostic> {
        const LOOPS_TRIED: usize = 16;
        let is_undecided = |state: &LexState| self.dfa.states[*state].matches.is_empty();
        let onward: Relation<LexState> = self
            .dfa
            .successors()
            .into_iter()
            .map(|next| next.into_iter().filter(is_undecided).collect_vec())
            .collect();
        let loops =
            digraph::components(&onward).into_iter().filter(|set| digraph::is_cycle(&onward, set));
        let state =
            loops.flatten().take(LOOPS_TRIED).find(|&state| self.is_entered_again(state))?;
        let mut culprits =
            self.patterns.iter().filter(|pattern| self.ahead[state].contains(pattern.matched));
        let pattern = culprits.find(|pattern| pattern.hir.properties().maximum_len().is_none())?;
        // Every language with `/* */` has this, and its parser soon rejects `/` `*`.
        let severity = if pattern.matched == Match::skip(self.grammar) {
            Severity::Advice
        } else {
            Severity::Warning
        };
        let message = "lexing can take quadratic time: this pattern may read far, fail, and be tried again after a shorter token";
        Some(Diagnostic::new(severity, message).label(pattern.span, ""))
    }

    /// Whether some text leads from the start past a match to `state`, and also from `state` to itself without one.
    fn is_entered_again(&self, state: LexState) -> bool {
        const PAIRS_TRIED: usize = 5_000;
        let mut seen = HashSet::new();
        let mut queue = VecDeque::from([(START, state, false)]);
        while let Some((fresh, looping, has_matched)) =
            queue.pop_front().filter(|_| seen.len() < PAIRS_TRIED)
        {
            if has_matched && fresh == state && looping == state {
                return true;
            }
            let steps = self.dfa.states[fresh].next.iter().zip(&self.dfa.states[looping].next);
            for (fresh, looping) in steps.filter_map(|(one, other)| one.zip(*other)) {
                let next =
                    (fresh, looping, has_matched || !self.dfa.states[fresh].matches.is_empty());
                if self.dfa.states[looping].matches.is_empty() && seen.insert(next) {
                    queue.push_back(next);
                }
            }
        }
        false
    }
}

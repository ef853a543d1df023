//! Compares two logs. The older side may have those faults of the first release that are named here.

use crate::entries::Reference;
use crate::grammar::Grammar;
use crate::log::{Event, Fault, Kind};
use crate::search::Entry;

/// A way in which the first release is wrong on bad input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Allowance {
    /// An `%immediate` or `%catch-all` pattern takes text where it cannot stand. Nothing is compared
    /// after that. If it only keeps a stream waiting, results come on a later byte.
    GreedyPatternCompetes,
    /// A lexical error's message has no expected tokens, and may blame a keyword.
    LexicalMessage,
    /// The action of a token runs when the token is refused. If it fails and so ends a recovery,
    /// nothing is compared after that.
    RefusedTokenActs,
    /// With simple errors, a stream's span for overlong skipped text ends past the input.
    SpanPastInput,
    /// With no `%on-error`, a failing token or `%raw` hides the error that was recovered from.
    LaterErrorWins,
    /// `complete` lexes the bytes of a `%raw`, or refuses a line that is cut inside a character.
    CompletionFails,
}

impl Allowance {
    /// Every one.
    pub const ALL: [Self; 6] = [
        Self::GreedyPatternCompetes,
        Self::LexicalMessage,
        Self::RefusedTokenActs,
        Self::SpanPastInput,
        Self::LaterErrorWins,
        Self::CompletionFails,
    ];
}

pub struct Comparison<'a> {
    pub reference: &'a Reference<'a>,
    pub entry: Entry,
    pub input: &'a [u8],
    pub old: &'a [Event],
    pub new: &'a [Event],
    /// The allowances that it has needed.
    pub needed: Vec<Allowance>,
}

/// Equal, or left out by the reference.
fn agree<T: PartialEq>(old: &Option<T>, new: &Option<T>) -> bool {
    new.is_none() || old == new
}

fn fault_of(event: &Event) -> Option<&Fault> {
    match event {
        Event::Reported(fault) | Event::Ended(Err(fault), _) => Some(fault),
        _ => None,
    }
}

fn is_result(event: &&Event) -> bool {
    matches!(event, Event::Ended(..))
}

impl Comparison<'_> {
    fn grammar(&self) -> &Grammar {
        self.reference.grammar
    }

    fn has_greedy(&self) -> bool {
        self.grammar().tokens.iter().any(|token| token.is_greedy())
    }

    fn allows(&mut self, allowance: Allowance, applies: bool) -> bool {
        self.needed.extend(applies.then_some(allowance));
        applies
    }

    /// The place in each log of the first difference that no allowance covers.
    pub fn difference(&mut self) -> Option<(usize, usize)> {
        let (mut in_old, mut in_new) = (0, 0);
        // The action of a refused token, which may run later, if recovery makes room for the token.
        let mut postponed: Option<&Event> = None;
        loop {
            let (old, new) = (self.old.get(in_old), self.new.get(in_new));
            if new == Some(&Event::Unspecified) || old.is_none() && new.is_none() {
                return None;
            }
            if old.zip(new).is_some_and(|(old, new)| self.is_same(in_old, old, new)) {
                (in_old, in_new) = (in_old + 1, in_new + 1);
            } else if postponed.take_if(|it| Some(*it) == new).is_some() {
                in_new += 1;
            } else if let Some(Event::Token(token, text)) =
                old.filter(|_| self.may_be_refused(in_old))
            {
                let is_greedy = self.grammar().tokens[*token].is_greedy();
                if self.allows(Allowance::GreedyPatternCompetes, is_greedy) {
                    return None;
                }
                self.needed.push(Allowance::RefusedTokenActs);
                let next = self.old.get(in_old + 1).and_then(fault_of);
                if next.is_some_and(|fault| fault.kind == Kind::User(text.clone())) {
                    return None;
                }
                (postponed, in_old) = (old, in_old + 1);
            } else {
                let next = self.old[in_old..].iter().find(|event| !matches!(event, Event::Rule(_)));
                let is_allowed = next.is_some_and(|next| self.ends_comparison(next));
                return (!is_allowed).then_some((in_old, in_new));
            }
        }
    }

    /// Whether an error comes with the token whose action is at `at`, or its sentence is in recovery.
    fn may_be_refused(&self, at: usize) -> bool {
        let (before, after) = (&self.old[..at], &self.old[at + 1..]);
        let next = after.iter().find(|event| !matches!(event, Event::Rule(_)));
        let mut earlier = before.iter().rev().take_while(|event| !is_result(event));
        let recovers = match self.grammar().has_handler {
            true => earlier.any(|event| fault_of(event).is_some()),
            false => after.iter().find(is_result).and_then(fault_of).is_some(),
        };
        next.and_then(fault_of).is_some() || self.grammar().recovers() && recovers
    }

    fn is_same(&mut self, at: usize, old: &Event, new: &Event) -> bool {
        match (old, new) {
            (Event::Reported(old), Event::Reported(new)) => self.is_same_fault(old, new, None),
            (Event::Ended(old, old_fed), Event::Ended(new, new_fed)) => {
                let previous = self.old[..at].iter().rev().find_map(|event| match event {
                    Event::Ended(_, fed) => *fed,
                    _ => None,
                });
                let length = old_fed.map(|fed| fed - previous.unwrap_or(0));
                let is_same = match (old, new) {
                    (Err(old), Err(new)) => self.is_same_fault(old, new, length),
                    _ => old == new,
                };
                let has_failed = self.old[..=at].iter().any(|event| fault_of(event).is_some());
                let has_waited = self.has_greedy() && has_failed && new_fed < old_fed;
                is_same
                    && (agree(old_fed, new_fed)
                        || self.allows(Allowance::GreedyPatternCompetes, has_waited))
            }
            _ => old == new,
        }
    }

    /// `fed` counts the bytes since a stream's result before.
    fn is_same_fault(&mut self, old: &Fault, new: &Fault, fed: Option<usize>) -> bool {
        let grammar = self.reference.grammar;
        if old.kind != new.kind {
            let is_later = matches!(old.kind, Kind::User(_)) && !matches!(new.kind, Kind::User(_));
            let hides = is_later && grammar.recovers() && !grammar.has_handler;
            return self.allows(Allowance::LaterErrorWins, hides);
        }
        let is_past = old.kind == Kind::TokenTooLong
            && grammar.has_simple_errors
            && old.span.as_ref().zip(fed).is_some_and(|(span, fed)| span.end > fed);
        let says_more = |(old, new): (&String, &String)| {
            new.starts_with(old.split_once(" in \"").map_or(old.as_str(), |(found, _)| found))
        };
        let is_fuller = matches!(old.kind, Kind::Lexical(_))
            && old.message.as_ref().zip(new.message.as_ref()).is_some_and(says_more);
        (agree(&old.span, &new.span) || self.allows(Allowance::SpanPastInput, is_past))
            && (agree(&old.message, &new.message)
                || self.allows(Allowance::LexicalMessage, is_fuller))
    }

    /// Whether `old` shows a fault after which the logs cannot be compared.
    fn ends_comparison(&mut self, old: &Event) -> bool {
        let grammar = self.reference.grammar;
        let mut greedy = grammar.lexed().filter(|(_, token)| token.is_greedy());
        let has_competed = match (old, fault_of(old).map(|fault| &fault.kind)) {
            (_, Some(Kind::Syntax(found, _))) => greedy.any(|(id, _)| grammar.name(id) == *found),
            (_, Some(Kind::TokenTooLong)) => self.has_greedy(),
            (Event::Completed(completion), _) => greedy.any(|(id, token)| {
                let typed = &self.input[completion.start..];
                !completion.expected.contains(&grammar.name(id))
                    && grammar.pattern(token).reach(typed).can_go_on(typed.len())
            }),
            _ => false,
        };
        let is_open = self.entry == Entry::Complete
            && self.reference.run(self.entry, self.input) == [Event::Unspecified];
        self.allows(Allowance::CompletionFails, is_open)
            || self.allows(Allowance::GreedyPatternCompetes, has_competed)
    }
}

//! Takes tokens, runs the actions, and recovers as docs/grammar.md says.

use std::ops::Range;

use crate::grammar::{Action, END, ERROR, Grammar, RAW, Symbol, Terminal, Type};
use crate::log::{self, Fault, Kind, Log};
use crate::table::{Move, Row, State, Table};

/// Tokens to shift after an error before the next is reported.
const QUIET: u8 = 3;

pub struct Lookahead<'a> {
    /// What the text is, or why it is no token.
    pub terminal: Result<Terminal, Fault>,
    pub text: &'a [u8],
    pub span: Range<usize>,
}

struct Cell {
    /// The one that the symbol leads to.
    state: State,
    value: Option<String>,
    span: Range<usize>,
}

/// One sentence.
pub struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    stack: Vec<Cell>,
    /// `complete` runs no action, and does not recover.
    acts: bool,
    quiet: u8,
    drops_lookahead: bool,
    first_error: Option<Fault>,
}

enum Outcome {
    Taken,
    Refused,
    Accepted,
}

pub fn fault(kind: Kind, span: Range<usize>) -> Fault {
    Fault { kind, span: Some(span), message: None }
}

fn finish(
    action: Action,
    value: Type,
    text: String,
    span: Range<usize>,
) -> Result<Option<String>, Fault> {
    let text = if action.can_fail { log::checked(text) } else { Ok(text) };
    text.map(|text| value.value(text)).map_err(|text| fault(Kind::User(text), span))
}

impl<'a> Parser<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table, acts: bool) -> Self {
        let stack = vec![Cell { state: 0, value: None, span: 0..0 }];
        Self { grammar, table, stack, acts, quiet: 0, drops_lookahead: false, first_error: None }
    }

    fn row(&self) -> &'a Row {
        &self.table.rows[self.stack[self.stack.len() - 1].state]
    }

    fn goto(&self, state: State, rule: usize) -> State {
        match self.table.rows[state].on(Symbol::Nonterminal(self.grammar.rules[rule].left)) {
            Move::Shift(target) => target,
            _ => unreachable!("a reduction uncovers a state that has a goto for it"),
        }
    }

    fn can_shift(&self, terminal: Terminal) -> bool {
        let mut states: Vec<State> = self.stack.iter().map(|cell| cell.state).collect();
        loop {
            match self.table.rows[states[states.len() - 1]].on(Symbol::Terminal(terminal)) {
                Move::Shift(_) => return true,
                Move::Error => return false,
                Move::Reduce(rule) => {
                    states.truncate(states.len() - self.grammar.rules[rule].right.len());
                    states.push(self.goto(states[states.len() - 1], rule));
                }
            }
        }
    }

    /// The tokens that could be shifted, with the end of input last.
    pub fn next(&self) -> Vec<Terminal> {
        (RAW..self.grammar.tokens.len()).chain([END]).filter(|&it| self.can_shift(it)).collect()
    }

    /// The count of the `%raw` that comes next, if one does.
    pub fn raw_count(&self) -> Option<usize> {
        self.can_shift(RAW)
            .then(|| self.stack[self.stack.len() - 2].value.as_ref().map_or(0, log::count))
    }

    fn reduce(&mut self, id: usize, log: &mut Log) -> Result<(), Fault> {
        let (rule, end) = (&self.grammar.rules[id], self.stack[self.stack.len() - 1].span.end);
        let cells = self.stack.split_off(self.stack.len() - rule.right.len());
        let first = cells.iter().find(|cell| !cell.span.is_empty());
        let span = first.map_or(end, |cell| cell.span.start)..end;
        let mut value = cells.first().and_then(|cell| cell.value.clone());
        if let Some(action) = rule.action.filter(|_| self.acts) {
            self.quiet = if rule.says_errok { 0 } else { self.quiet };
            self.drops_lookahead |= rule.says_clearin;
            let values: Vec<String> = cells.into_iter().filter_map(|cell| cell.value).collect();
            let text = log.rule(id, &values, action.reads_span.then(|| span.clone()));
            value = finish(action, self.grammar.types[rule.left], text, span.clone())?;
        }
        let state = self.goto(self.stack[self.stack.len() - 1].state, id);
        self.stack.push(Cell { state, value, span });
        Ok(())
    }

    /// Makes the reductions that need no token.
    pub fn settle(&mut self, log: &mut Log) -> Result<(), Fault> {
        while let Some(rule) = self.row().forced() {
            self.reduce(rule, log)?;
        }
        Ok(())
    }

    fn offer(&mut self, token: &Lookahead, log: &mut Log) -> Result<Outcome, Fault> {
        let terminal = token.terminal.as_ref().ok().copied();
        let fitting = terminal.filter(|&terminal| self.can_shift(terminal));
        if fitting.is_none() && self.grammar.is_top_down() {
            return Ok(Outcome::Refused);
        }
        let mut value = None;
        if let Some((id, info)) = fitting.map(|id| (id, &self.grammar.tokens[id]))
            && let Some(action) = info.action.filter(|_| self.acts)
        {
            let bytes = if info.reads.is_some() { token.text } else { &[] };
            let text = log.token(id, bytes, action.reads_span.then(|| token.span.clone()));
            value = finish(action, info.value, text, token.span.clone())?;
        }
        self.drops_lookahead = false;
        loop {
            // No row has a move for a terminal past the last.
            match self.row().on(Symbol::Terminal(terminal.unwrap_or(usize::MAX))) {
                Move::Error => return Ok(Outcome::Refused),
                Move::Shift(_) if terminal == Some(END) => return Ok(Outcome::Accepted),
                Move::Reduce(rule) => self.reduce(rule, log)?,
                Move::Shift(state) => {
                    self.quiet = self.quiet.saturating_sub(1);
                    self.stack.push(Cell { state, value, span: token.span.clone() });
                    return self.settle(log).map(|()| Outcome::Taken);
                }
            }
            if self.drops_lookahead && terminal != Some(END) {
                return self.settle(log).map(|()| Outcome::Taken);
            }
        }
    }

    fn refusal(&self, token: &Lookahead, next: &[Terminal]) -> Fault {
        let kind = match token.terminal {
            Err(ref fault) => return fault.clone(),
            Ok(_) if self.grammar.has_simple_errors => Kind::Syntax(String::new(), Vec::new()),
            Ok(found) => {
                let expected = next.iter().map(|&it| self.grammar.name(it)).collect();
                Kind::Syntax(self.grammar.name(found), expected)
            }
        };
        fault(kind, token.span.clone())
    }

    /// Pops symbols until `error` can be shifted, and shifts it. Returns false if no state can.
    fn shift_error(&mut self, mut span: Range<usize>, log: &mut Log) -> Result<bool, Fault> {
        loop {
            if let Move::Shift(state) = self.row().on(Symbol::Terminal(ERROR)) {
                self.stack.push(Cell { state, value: None, span });
                (self.quiet, self.drops_lookahead) = (QUIET, false);
                return self.settle(log).map(|()| true);
            }
            match self.stack.pop().filter(|_| !self.stack.is_empty()) {
                Some(cell) if cell.span.is_empty() => {}
                Some(cell) => span.start = cell.span.start,
                None => return Ok(false),
            }
        }
    }

    /// Gives the start symbol's value, as `Debug` shows it, once the token is the end of a sentence.
    pub fn push(&mut self, token: &Lookahead, log: &mut Log) -> Result<Option<String>, Fault> {
        let is_end = token.terminal == Ok(END);
        let mut is_retried = false;
        loop {
            let next = self.next();
            match self.offer(token, log).map_err(|fault| self.failure(fault))? {
                Outcome::Taken => return Ok(None),
                Outcome::Accepted => return self.result().map(Some),
                Outcome::Refused => {}
            }
            let error = self.refusal(token, &next);
            if self.quiet == 0 && !is_retried && self.acts {
                if self.grammar.has_handler {
                    log.report(error.clone());
                }
                self.first_error.take_if(|_| self.grammar.has_handler);
                self.first_error.get_or_insert(error.clone());
            }
            let is_dropped = self.quiet == QUIET || is_retried;
            let goes_on = self.acts
                && !(is_dropped && is_end)
                && self.shift_error(token.span.clone(), log).map_err(|it| self.failure(it))?;
            if !goes_on {
                return Err(self.first_error.take().unwrap_or(error));
            }
            if !is_end && (is_dropped || self.drops_lookahead) {
                return Ok(None);
            }
            is_retried = true;
        }
    }

    /// Without `%on-error`, an error that was recovered from comes before that of an action.
    pub fn failure(&self, fault: Fault) -> Fault {
        self.first_error.clone().filter(|_| !self.grammar.has_handler).unwrap_or(fault)
    }

    fn result(&mut self) -> Result<String, Fault> {
        if let Some(error) = self.first_error.take().filter(|_| !self.grammar.has_handler) {
            return Err(error);
        }
        let value = self.stack.pop().and_then(|cell| cell.value).unwrap_or_default();
        Ok(match self.grammar.types[self.grammar.start] {
            Type::Nothing => "()".to_owned(),
            Type::Text => format!("{value:?}"),
            Type::Small | Type::Large => value,
        })
    }
}

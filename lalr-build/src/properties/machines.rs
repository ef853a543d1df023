//! The parsers that are compared, each taking a token at a time.

use lalr_rt::__private as rt;

use crate::base::index::Id;
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::lr::automaton::StateId;
use crate::lr::pack::Packed;
use crate::lr::table::{Move, Table};
use crate::tools::nameless::bare_language;
pub use crate::tools::predictive::Verdict;

/// A parse by the unpacked table.
#[derive(Clone)]
pub struct Reference<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    pub stack: Vec<StateId>,
    pub reductions: Vec<RuleId>,
    /// The most symbols that the stack has held.
    pub deepest: usize,
}

impl<'a> Reference<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        Self { grammar, table, stack: vec![StateId(0)], reductions: Vec::new(), deepest: 0 }
    }

    pub fn push(&mut self, token: Terminal) -> Verdict {
        loop {
            match self.table.action(self.grammar, *self.stack.last().unwrap(), token) {
                Move::Shift(target) => {
                    self.enter(target);
                    return Verdict::More;
                }
                Move::Reduce(id) => {
                    let rule = &self.grammar.rules[id];
                    self.stack.truncate(self.stack.len() - rule.right.len());
                    let under = &self.table.states[*self.stack.last().unwrap()];
                    self.enter(under.goto(rule.left).unwrap());
                    self.reductions.push(id);
                }
                Move::Accept => return Verdict::Accepted,
                Move::Error => return Verdict::Rejected,
            }
        }
    }

    fn enter(&mut self, state: StateId) {
        self.stack.push(state);
        self.deepest = self.deepest.max(self.stack.len() - 1);
    }

    pub fn expected(&self) -> Vec<Terminal> {
        let tokens = self.grammar.terminals.ids();
        tokens.filter(|&token| self.clone().push(token) != Verdict::Rejected).collect()
    }
}

/// A parse by the runtime's driver over a packed table.
pub struct Driven<'a> {
    table: Borrowed<'a>,
    stack: rt::Stack<Borrowed<'a>>,
    mark: rt::Mark,
    pub reductions: Vec<RuleId>,
    pub deepest: usize,
}

impl<'a> Driven<'a> {
    pub fn new(packed: &'a Packed) -> Self {
        let mut stack = rt::Stack::new(packed.start_state(0) as u32);
        let mark = stack.mark();
        Self { table: Borrowed(packed), stack, mark, reductions: Vec::new(), deepest: 0 }
    }

    pub fn push(&mut self, token: Terminal) -> Verdict {
        self.mark = self.stack.mark();
        let mut token = rt::Token::bare(rt::Terminal(token.index()), rt::Span::at(0));
        let outcome = self.stack.drive(&self.table, &mut token, |reduction, symbols, _| {
            self.reductions.push(self.table.0.rules()[reduction.0]);
            self.deepest = self.deepest.max(symbols.depth());
            Ok(())
        });
        self.deepest = self.deepest.max(self.stack.symbols.depth());
        match outcome {
            Ok(()) => Verdict::More,
            Err(rt::Halt::Accept) => Verdict::Accepted,
            Err(rt::Halt::Reject) => Verdict::Rejected,
            Err(_) => panic!("the stack is full"),
        }
    }

    pub fn can_shift(&self, token: Terminal) -> bool {
        self.stack.can_shift(&self.table, rt::Terminal(token.index()))
    }

    /// What an error at the last token lists.
    pub fn could_shift(&self, token: Terminal) -> bool {
        self.stack.could_shift(&self.table, self.mark, rt::Terminal(token.index()))
    }
}

struct Borrowed<'a>(&'a Packed);

bare_language!(Borrowed<'_>);

impl rt::Lr for Borrowed<'_> {
    type State = u32;
    type States = [u32; 250];
    type Saved = [u32; 250];
    type Intact = [usize; 1];
    type Scratch = [u32; 50];

    fn table(&self) -> &impl rt::Table {
        self.0
    }
}

//! Parses with no Rust compiled, by the runtime's own machine over the packed table.

use lalr_rt::__private as rt;

use crate::base::index::Id;
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::ll::{Item, Predictive, Production, Program};
use crate::lr::pack::Observed;
use crate::tools::nameless::bare_language;

/// A move of the predictive parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Expand(Production),
    Match(Terminal),
    Reduce(RuleId),
}

/// What became of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    More,
    Accepted,
    Rejected,
}

/// The table with a marker for every rule.
pub struct Machine {
    program: Program,
}

/// One parse.
pub struct Parse<'a> {
    table: Borrowed<'a>,
    stack: rt::LlStack<Borrowed<'a>>,
    /// A token that needs more is rejected.
    pub reductions_left: usize,
}

impl Machine {
    /// `None` if left recursion remains, with which the machine would never stop.
    pub fn new(grammar: &Grammar, parser: &Predictive) -> Option<Self> {
        let program = Program::new(grammar, &parser.rewritten, &parser.sets, Observed::EveryRule);
        (!parser.is_left_recursive).then_some(Self { program })
    }

    /// A parse of the `start`th start symbol.
    pub fn start(&self, start: usize) -> Parse<'_> {
        let table = Borrowed { machine: self, runtime: self.program.runtime() };
        Parse {
            table,
            stack: rt::LlStack::new(self.program.starts[start] as u32),
            reductions_left: usize::MAX,
        }
    }
}

impl Parse<'_> {
    pub fn can_shift(&self, terminal: Terminal) -> bool {
        self.stack.can_shift(&self.table, rt::Terminal(terminal.index()))
    }

    /// What is yet to be parsed, from the top of the stack down to the end marker.
    pub fn stack(&self) -> Vec<Item> {
        self.table.items(&self.stack).collect()
    }

    /// Takes a token or the end marker. `watch` gets each move, and the stack before it from the top.
    pub fn push(
        &mut self,
        terminal: Terminal,
        mut watch: impl FnMut(Event, &mut dyn Iterator<Item = Item>),
    ) -> Verdict {
        let (table, program) = (&self.table, &self.table.machine.program);
        let mut token = rt::Token::bare(rt::Terminal(terminal.index()), rt::Span::at(0));
        let outcome = self.stack.drive(
            table,
            &mut token,
            |_, _, _| {
                self.reductions_left =
                    self.reductions_left.checked_sub(1).ok_or(rt::Halt::User(()))?;
                Ok(())
            },
            |stack, next| {
                let event = match next {
                    rt::Move::Expand(position) => Event::Expand(program.productions[&position.0]),
                    rt::Move::Reduce(reduction) => Event::Reduce(program.rules[reduction.0]),
                    rt::Move::Match => Event::Match(terminal),
                };
                watch(event, &mut table.items(stack));
            },
        );
        match outcome {
            Err(rt::Halt::Accept) => Verdict::Accepted,
            Ok(()) => Verdict::More,
            Err(_) => Verdict::Rejected,
        }
    }
}

struct Borrowed<'a> {
    machine: &'a Machine,
    runtime: rt::Predictive<'a, rt::Linear<'a, u32, u32, u32, u32>, u32, u32, u32>,
}

impl Borrowed<'_> {
    fn items<'s>(&'s self, stack: &'s rt::LlStack<Self>) -> impl Iterator<Item = Item> {
        let program = &self.machine.program;
        stack.pending(self).filter_map(|instruction| match instruction {
            rt::Instruction::Match(terminal) => Some(Item::Terminal(Terminal::new(terminal.0))),
            rt::Instruction::Expand(goal) => Some(Item::Goal(program.goals[goal.0])),
            rt::Instruction::Reduce(reduction) => Some(Item::Marker(program.rules[reduction.0])),
            rt::Instruction::Return => None,
        })
    }
}

bare_language!(Borrowed<'_>);

impl rt::Ll for Borrowed<'_> {
    type Position = u32;
    type Returns = rt::Heap<u32>;

    fn table(&self) -> &impl rt::Predict {
        &self.runtime
    }
}

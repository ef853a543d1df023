//! Parses with no Rust compiled, by the runtime's own machine over the packed table.

use lalr_rt::__private::{self as rt, Recogniser};

use crate::base::index::Id;
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::ll::{Item, Predictive, Production, Program};
use crate::lr::pack::Observed;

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
    program: &'a Program,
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
        Parse {
            program: &self.program,
            stack: rt::LlStack::new(
                Borrowed(self.program.runtime()),
                self.program.starts[start] as u32,
            ),
            reductions_left: usize::MAX,
        }
    }
}

impl Parse<'_> {
    pub fn can_shift(&mut self, terminal: Terminal) -> bool {
        self.stack.can_shift(rt::Terminal(terminal.index()))
    }

    /// What is yet to be parsed, from the top of the stack down to the end marker.
    pub fn stack(&self) -> Vec<Item> {
        items(self.program, &self.stack).collect()
    }

    /// Takes a token or the end marker. `watch` gets each move, and the stack before it from the top.
    pub fn push(
        &mut self,
        terminal: Terminal,
        mut watch: impl FnMut(Event, &mut dyn Iterator<Item = Item>),
    ) -> Verdict {
        let (program, mut budget) = (self.program, Budget(&mut self.reductions_left));
        let outcome =
            self.stack.drive_watched(rt::Terminal(terminal.index()), &mut budget, |stack, next| {
                let event = match next {
                    rt::Move::Expand(position) => Event::Expand(program.productions[&position.0]),
                    rt::Move::Reduce(reduction) => Event::Reduce(program.rules[reduction.0]),
                    rt::Move::Match => Event::Match(terminal),
                };
                watch(event, &mut items(program, stack));
            });
        match outcome {
            Err(rt::Halt::Accept) => Verdict::Accepted,
            Ok(()) => Verdict::More,
            Err(_) => Verdict::Rejected,
        }
    }
}

fn items(program: &Program, stack: &rt::LlStack<Borrowed>) -> impl Iterator<Item = Item> {
    stack.pending().filter_map(|instruction| match instruction {
        rt::Instruction::Match(terminal) => Some(Item::Terminal(Terminal::new(terminal.0))),
        rt::Instruction::Expand(goal) => Some(Item::Goal(program.goals[goal.0])),
        rt::Instruction::Reduce(reduction) => Some(Item::Marker(program.rules[reduction.0])),
        rt::Instruction::Return => None,
    })
}

/// How many more reductions may be made.
struct Budget<'a>(&'a mut usize);

impl rt::Moves for Budget<'_> {
    type Error = ();

    fn shift(&mut self, _: usize) -> Result<(), rt::Halt<()>> {
        Ok(())
    }

    fn reduce(&mut self, _: rt::Reduction, _: usize, _: usize) -> Result<(), rt::Halt<()>> {
        *self.0 = self.0.checked_sub(1).ok_or(rt::Halt::User(()))?;
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Borrowed<'a>(rt::Predictive<'a, rt::Linear<'a, u32, u32, u32, u32>, u32, u32, u32>);

impl rt::Ll for Borrowed<'_> {
    type Position = u32;
    type Returns = rt::Heap<u32>;
    type Shortcuts = ();

    fn table(&self) -> &impl rt::Predict {
        &self.0
    }
}

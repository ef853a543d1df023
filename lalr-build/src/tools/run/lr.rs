//! Runs the driver of `lalr-rt` over the packed tables, so that what is tried is what ships.

use lalr_rt::__private as rt;

use super::{Feed, MOST_STEPS, Run, Step};
use crate::base::index::Id;
use crate::grammar::{Grammar, Symbol, Terminal};
use crate::lr::pack::{Observed, Packed};
use crate::plan::Plan;
use crate::tools::nameless::bare_language;

/// An LR table that reports every reduction.
pub struct LrRunner<'a> {
    grammar: &'a Grammar,
    packed: Packed,
    /// How many times the rules name the end marker.
    end_uses: usize,
}

bare_language!(LrRunner<'_>);

impl rt::Lr for LrRunner<'_> {
    type State = u32;
    type States = rt::Heap<u32>;
    type Saved = rt::Heap<u32>;
    type Intact = [usize; 1];
    type Scratch = rt::Heap<u32>;

    fn table(&self) -> &impl rt::Table {
        &self.packed
    }
}

impl<'a> LrRunner<'a> {
    /// `None` if some input would make the table reduce for ever.
    pub fn new(plan: &'a Plan) -> Option<Self> {
        let grammar: &Grammar = &plan.grammar;
        let symbols = grammar.rules.iter().flat_map(|rule| &rule.right);
        (!plan.loops).then(|| Self {
            grammar,
            packed: Packed::new(grammar, &plan.table, plan.layout(), Observed::EveryRule),
            end_uses: symbols.filter(|&&symbol| symbol == Symbol::Terminal(grammar.end)).count(),
        })
    }

    /// Parses a sentence of the `start`th start symbol.
    pub fn run(&self, start: usize, mut feed: Feed) -> Run {
        let mut stack: rt::Stack<Self> = rt::Stack::new(self.packed.start_state(start) as u32);
        let mut steps: Vec<Step> = Vec::new();
        // The end marker can be read again and again, but no rule may take it for ever.
        let mut ends_left: Option<usize> = None;
        loop {
            let terminal: Terminal =
                feed.next(|next| stack.can_shift(self, rt::Terminal(next.index())));
            let (depth, mark) = (stack.symbols.depth(), stack.mark());
            match self.push(&mut stack, terminal, &mut steps) {
                Ok(()) if !feed.is_spent() => {}
                Ok(()) => match ends_left.unwrap_or((depth + 2) * self.end_uses).checked_sub(1) {
                    None => return feed.finish(start, steps, Some(Vec::new())),
                    fewer => ends_left = fewer,
                },
                Err(rt::Halt::Accept) => return feed.finish(start, steps, None),
                Err(rt::Halt::Reject) => {
                    let expected = self.grammar.terminals.ids().filter(|&other| {
                        Some(other) != self.grammar.error
                            && stack.could_shift(self, mark, rt::Terminal(other.index()))
                    });
                    return feed.finish(start, steps, Some(expected.collect()));
                }
                Err(_) => return feed.finish(start, steps, Some(Vec::new())),
            }
        }
    }

    fn push(
        &self,
        stack: &mut rt::Stack<Self>,
        terminal: Terminal,
        steps: &mut Vec<Step>,
    ) -> rt::Outcome<Self> {
        let mut token = rt::Token::bare(rt::Terminal(terminal.index()), rt::Span::at(0));
        // The driver reports reductions alone. The shift among them shows as one symbol more.
        let mut depth: usize = stack.symbols.depth();
        let outcome = stack.drive(self, &mut token, |reduction, _, handle| {
            let rule = self.packed.rules()[reduction.0];
            if handle.base + self.grammar.rules[rule].right.len() > depth {
                steps.push(Step::Shift);
            }
            steps.push(Step::Reduce(rule));
            depth = handle.base + 1;
            if steps.len() < MOST_STEPS { Ok(()) } else { Err(rt::Halt::User(())) }
        });
        if stack.symbols.depth() > depth {
            steps.push(Step::Shift);
        }
        outcome
    }
}

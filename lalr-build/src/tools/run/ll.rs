//! Records a top-down parse, with its steps in the order of an LR parser's.

use super::{Feed, MOST_STEPS, Run, Step};
use crate::grammar::Grammar;
use crate::ll::Item;
use crate::tools::predictive::{Event, Machine, Verdict};

/// Parses all of `feed`, and also returns what is left on the stack.
///
/// `watch` sees each move, and the stack before it from the top.
pub fn run(
    grammar: &Grammar,
    machine: &Machine,
    start: usize,
    mut feed: Feed,
    mut watch: impl FnMut(Event, &mut dyn Iterator<Item = Item>),
) -> (Run, Vec<Item>) {
    let (mut parse, mut steps) = (machine.start(start), Vec::new());
    parse.reductions_left = MOST_STEPS;
    let expected = loop {
        let terminal = feed.next(|terminal| parse.can_shift(terminal));
        let verdict = parse.push(terminal, |event, stack| {
            match event {
                Event::Match(_) => steps.push(Step::Shift),
                Event::Reduce(rule) => steps.push(Step::Reduce(rule)),
                Event::Expand(_) => {}
            }
            watch(event, stack);
        });
        match verdict {
            Verdict::More => {}
            Verdict::Accepted => break None,
            Verdict::Rejected if steps.len() >= MOST_STEPS => break Some(Vec::new()),
            Verdict::Rejected => {
                break Some(grammar.terminals.ids().filter(|&id| parse.can_shift(id)).collect());
            }
        }
    };
    (feed.finish(start, steps, expected), parse.stack())
}

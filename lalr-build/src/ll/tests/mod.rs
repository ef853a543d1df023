mod random;
mod refusals;
mod textbook;

use super::{Item, Predictive};
use crate::base::diagnostic::Diagnostics;
use crate::grammar::{Grammar, Terminal};
use crate::testing;
use crate::tools::predictive::{Event, Machine, Verdict};

fn build(text: &str) -> (Grammar, Predictive) {
    let grammar = testing::grammar(text);
    let parser = Predictive::new(&grammar, &mut Diagnostics::default()).unwrap();
    (grammar, parser)
}

/// Each move with the stack before it, and where the sentence was rejected with what was expected.
type Parsed = (Vec<(Event, Vec<Item>)>, Option<(usize, Vec<Terminal>)>);

fn parse(grammar: &Grammar, machine: &Machine, sentence: &[Terminal]) -> Parsed {
    let (mut run, mut moves) = (machine.start(0), Vec::new());
    for (at, &terminal) in sentence.iter().chain([&grammar.end]).enumerate() {
        match run.push(terminal, |event, stack| moves.push((event, stack.collect()))) {
            Verdict::More => {}
            Verdict::Accepted => return (moves, None),
            Verdict::Rejected => {
                let expected = grammar.terminals.ids().filter(|&id| run.can_shift(id)).collect();
                return (moves, Some((at, expected)));
            }
        }
    }
    panic!("the end marker was neither accepted nor rejected");
}

mod random;
mod refusals;
mod textbook;

use super::{Event, Item, LlParser, Machine, Verdict};
use crate::base::diagnostic::Diagnostics;
use crate::base::options::{Algorithm, Options};
use crate::base::source::Source;
use crate::driver::pipeline::Subject;
use crate::grammar::{Grammar, Terminal};
use crate::syntax::Braces;

fn build(text: &str) -> (Grammar, LlParser) {
    let (source, mut found) = (Source::new("test.y", text), Diagnostics::default());
    let options = Options { algorithm: Some(Algorithm::Ll1), ..Options::default() };
    let subject = Subject::read(&source, Braces::Rust, options, &mut found).unwrap();
    let parser = LlParser::build(&subject, &mut found).unwrap();
    (subject.grammar, parser)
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

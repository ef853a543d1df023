//! `sample`: random sentences that the parser accepts.

mod derive;
mod forest;
mod lengths;
mod text;
mod walk;

use std::io::Write;

use fastrand::Rng;

use super::arguments::Sample;
use super::console::Console;
use super::grammar_file::GrammarFile;
use super::load::Loaded;
use super::runner::Runner;
use super::{Failure, Outcome};
use crate::base::options::Options;
use crate::grammar::{Lexeme, Terminal};
use lengths::{ENDLESS, Lengths};
use text::Writer;
use walk::Walk;

/// The most tokens in a sentence that can be asked for.
pub const MOST_TOKENS: u32 = 1_000_000;
/// What the size is divided by in each attempt at a sentence.
const DIVISORS: [usize; 5] = [1, 1, 4, 32, usize::MAX];

pub fn run(call: &Sample, options: Options, console: &Console, out: &mut dyn Write) -> Outcome {
    let file: GrammarFile = GrammarFile::choose(call.file.as_deref(), options)?;
    let loaded: Loaded = Loaded::new(&file, console)?;
    let runner: Runner = Runner::new(&loaded, &call.sentences)?;
    let lengths: Lengths = lengths(&runner)?;
    let table = &loaded.plan.table;
    let writer: Writer = Writer::new(runner.grammar, runner.lexer);
    let walk: Walk =
        Walk { grammar: runner.grammar, table: table, lengths: &lengths, writer: &writer };
    let mut rng: Rng = Rng::with_seed(call.seed);
    for _ in 0..call.count {
        let size: u32 = call.size.unwrap_or_else(|| {
            let most = 4 << rng.u32(..4);
            rng.u32(1..=most)
        });
        let text: Vec<u8> = accepted(&walk, &runner, size as usize, &mut rng, console)?;
        out.write_all(&text)?;
        if !text.ends_with(b"\n") {
            writeln!(out)?;
        }
    }
    Ok(())
}

fn lengths(runner: &Runner) -> Outcome<Lengths> {
    let grammar = runner.grammar;
    // The length of a payload is for Rust code to say.
    let is_barred = |terminal: Terminal| {
        Some(terminal) == grammar.error
            || runner.lexer.is_some()
                && matches!(grammar.terminals[terminal].lexeme, Lexeme::Raw(_))
    };
    let lengths: Lengths = Lengths::new(grammar, is_barred);
    match lengths.of_rules[grammar.starts[runner.start].rule].least {
        ENDLESS if grammar.terminals.ids().any(is_barred) => Err(Failure::fault(
            "every sentence has `error` or `%raw` in it\nhelp: `--tokens` spells out a `%raw`",
        )),
        least if least > MOST_TOKENS as usize => Err(Failure::fault(format!(
            "the shortest sentence passes the limit of {MOST_TOKENS} tokens"
        ))),
        _ => Ok(lengths),
    }
}

/// The walk looks at two tokens at a time, so the parser itself has the last word.
fn accepted(
    walk: &Walk,
    runner: &Runner,
    size: usize,
    rng: &mut Rng,
    console: &Console,
) -> Outcome<Vec<u8>> {
    for aim in DIVISORS.map(|divisor| size / divisor) {
        let found: Option<Vec<u8>> =
            console.while_doing("Sampling", || walk.sentence(runner.start, aim, rng));
        if let Some(text) = found
            && runner.run(&text)?.rejection.is_none()
        {
            if aim < size {
                console
                    .warn(&format!("found no sentence of {size} tokens, so this one is shorter"));
            }
            return Ok(text);
        }
    }
    Err(Failure::fault(
        "found no sentence that the parser accepts\n\
         help: `cargo lalr check` shows the rules that conflicts leave unused, and the patterns \
         that never match",
    ))
}

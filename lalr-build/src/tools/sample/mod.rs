//! Random sentences that the parser accepts.

mod derive;
mod forest;
mod lengths;
mod text;
mod walk;

use fastrand::Rng;
use lengths::{ENDLESS, Lengths};
use text::TokenWriter;
use walk::Walk;

use super::ToolError;
use super::run::Runner;
use crate::grammar::{Lexeme, Terminal};
use crate::lr::table::Table;

/// The most tokens in a sentence that can be asked for.
pub const MOST_TOKENS: u32 = 1_000_000;
/// What the size is divided by in each attempt at a sentence.
const DIVISORS: [usize; 5] = [1, 1, 4, 32, usize::MAX];

pub struct Sampler<'a> {
    runner: &'a Runner<'a>,
    table: &'a Table,
    lengths: Lengths,
    writer: TokenWriter<'a>,
    rng: Rng,
}

pub struct SampledSentence {
    pub text: Vec<u8>,
    /// None of the size that was asked for was found.
    pub is_shorter: bool,
}

impl<'a> Sampler<'a> {
    /// The sentences are for `runner`, and `table` is the LR table of its plan.
    pub fn new(runner: &'a Runner, table: &'a Table, seed: u64) -> Result<Self, ToolError> {
        let lengths = lengths(runner)?;
        let writer = TokenWriter::new(runner.grammar, runner.lexer);
        Ok(Self { runner, table, lengths, writer, rng: Rng::with_seed(seed) })
    }

    /// Up to 32 tokens, and more often few than many.
    pub fn random_size(&mut self) -> u32 {
        let most = 4 << self.rng.u32(..4);
        self.rng.u32(1..=most)
    }

    /// A sentence of about `size` tokens.
    pub fn sentence(&mut self, size: usize) -> Result<SampledSentence, ToolError> {
        let Self { runner, table, lengths, writer, rng } = self;
        let walk = Walk { grammar: runner.grammar, table, lengths, writer };
        for aim in DIVISORS.map(|divisor| size / divisor) {
            // The walk looks at two tokens at a time, so the parser itself has the last word.
            if let Some(text) = walk.sentence(runner.start, aim, rng)
                && runner.run(&text)?.rejection.is_none()
            {
                return Ok(SampledSentence { text, is_shorter: aim < size });
            }
        }
        let help = if runner.lexer.is_some() && runner.grammar.deciding_code().next().is_some() {
            "no Rust is run, so `%if`, `%scan` and `%external` give no text; try `--tokens`"
        } else {
            "`cargo lalr check` shows the rules that conflicts leave unused, and the patterns that never match"
        };
        Err(ToolError(format!("found no sentence that the parser accepts\nhelp: {help}")))
    }
}

fn lengths(runner: &Runner) -> Result<Lengths, ToolError> {
    let grammar = runner.grammar;
    // The length of a payload is for Rust code to say.
    let is_barred = |terminal: Terminal| {
        Some(terminal) == grammar.error
            || runner.lexer.is_some()
                && matches!(grammar.terminals[terminal].lexeme, Lexeme::Raw(_))
    };
    let lengths = Lengths::new(grammar, is_barred);
    match lengths.of_rules[grammar.starts[runner.start].rule].least {
        ENDLESS if grammar.terminals.ids().any(is_barred) => Err(ToolError(
            "every sentence has `error` or `%raw` in it\nhelp: `--tokens` spells out a `%raw`"
                .to_owned(),
        )),
        least if least > MOST_TOKENS as usize => Err(ToolError(format!(
            "the shortest sentence passes the limit of {MOST_TOKENS} tokens"
        ))),
        _ => Ok(lengths),
    }
}

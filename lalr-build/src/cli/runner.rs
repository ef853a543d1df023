//! Parses sentences by whichever method was chosen.

use super::arguments::Sentences;
use super::load::Loaded;
use super::{Failure, Outcome};
use crate::grammar::Grammar;
use crate::lexer::{self, Lexer};
use crate::ll::Predictive;
use crate::lr::table::Table;
use crate::plan::Method;
use crate::tools::predictive::Machine;
use crate::tools::report::{self, Configuration};
use crate::tools::run::{Feed, Input, LrRunner, MOST_STEPS, Run};

/// A trace is kept whole to line up its columns, at some hundreds of bytes a step.
const MOST_TRACED_STEPS: usize = 250_000;

pub struct Runner<'a> {
    pub grammar: &'a Grammar,
    /// `None` if sentences are spelled as tokens.
    pub lexer: Option<&'a Lexer>,
    pub start: usize,
    driver: Driver<'a>,
}

enum Driver<'a> {
    Lr(&'a Table, Box<LrRunner<'a>>),
    Ll(&'a Predictive, Box<Machine>),
}

impl<'a> Runner<'a> {
    /// Without a lexer, sentences are tokens whatever was asked.
    pub fn new(loaded: &'a Loaded, sentences: &Sentences) -> Outcome<Self> {
        let grammar: &Grammar = &loaded.plan.grammar;
        let start: usize = start(grammar, sentences.start.as_deref())?;
        let driver: Option<Driver> = match &loaded.plan.method {
            Method::Lr(_) => LrRunner::new(&loaded.plan)
                .map(|runner| Driver::Lr(&loaded.plan.table, runner.into())),
            Method::Ll1(parser) | Method::Descent(parser, _) => {
                Machine::new(grammar, parser).map(|machine| Driver::Ll(parser, machine.into()))
            }
        };
        let driver: Driver = driver
            .ok_or_else(|| Failure::fault("the parser could loop for ever, so it is not run"))?;
        Ok(Self {
            grammar,
            lexer: loaded.plan.lexer.as_ref().filter(|_| !sentences.tokens),
            start,
            driver,
        })
    }

    /// For sentences that the user has written, which cannot be text unless there is a lexer.
    pub fn for_input(loaded: &'a Loaded, sentences: &Sentences) -> Outcome<Self> {
        let grammar: &Grammar = &loaded.plan.grammar;
        match lexer::unlexable(grammar).next().filter(|_| !sentences.tokens) {
            None => Self::new(loaded, sentences),
            Some(missing) => Err(Failure::fault(format!(
                "the grammar has no lexer for text, as `{}` has no pattern\n\
                 help: with `--tokens`, the input is tokens spelled as in the grammar",
                grammar.terminals[missing].name
            ))),
        }
    }

    pub fn run(&self, sentence: &[u8]) -> Outcome<Run> {
        let run: Run = self.with_feed(sentence, |feed| match &self.driver {
            Driver::Lr(_, runner) => runner.run(self.start, feed),
            Driver::Ll(_, machine) => report::ll::run(self.grammar, machine, self.start, feed),
        });
        within_limit(&run, MOST_STEPS, "parse").map(|()| run)
    }

    /// The configurations of `run`, which is the parse of `sentence`.
    pub fn trace(&self, sentence: &[u8], run: &Run) -> Outcome<Vec<Configuration>> {
        within_limit(run, MOST_TRACED_STEPS, "trace")?;
        Ok(match &self.driver {
            Driver::Lr(table, _) => report::lr_steps(self.grammar, table, run),
            Driver::Ll(parser, machine) => self.with_feed(sentence, |feed| {
                report::ll::trace(self.grammar, parser, machine, self.start, feed)
            }),
        })
    }

    fn with_feed<T>(&self, sentence: &[u8], parse: impl FnOnce(Feed) -> T) -> T {
        let decoded = String::from_utf8_lossy(sentence);
        let input: Input =
            self.lexer.map_or(Input::Tokens(&decoded), |lexer| Input::Text(sentence, lexer));
        parse(Feed::new(self.grammar, input))
    }
}

fn within_limit(run: &Run, limit: usize, what: &str) -> Outcome {
    if run.steps.len() < limit {
        return Ok(());
    }
    Err(Failure::fault(format!("the {what} reaches the limit of {limit} steps")))
}

fn start(grammar: &Grammar, wanted: Option<&str>) -> Outcome<usize> {
    let Some(wanted) = wanted else { return Ok(0) };
    let names: Vec<&str> = grammar
        .starts
        .iter()
        .map(|start| grammar.nonterminals[start.symbol].name.as_str())
        .collect();
    names.iter().position(|&name| name == wanted).ok_or_else(|| {
        Failure::Usage(format!("`{wanted}` is no start symbol; there is `{}`", names.join("`, `")))
    })
}

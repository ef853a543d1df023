//! Takes a grammar in any language as far as its parser, for the commands that generate nothing.

use super::arguments::Sentences;
use super::console::Console;
use super::grammar_file::GrammarFile;
use super::{Failure, Outcome};
use crate::base::diagnostic::{Diagnostics, Severity};
use crate::driver::pipeline::{self, Products, Purpose};
use crate::explain::Detail;
use crate::grammar::Grammar;
use crate::lexer;
use crate::plan::Plan;
use crate::tools::run::Runner;

pub struct Loaded<'a> {
    pub plan: Plan<'a>,
    pub diagnostics: Diagnostics,
}

impl<'a> Loaded<'a> {
    /// Shows the diagnostics only if there is no parser.
    pub fn quietly(file: &'a GrammarFile, conflicts: Detail, console: &Console) -> Outcome<Self> {
        let Products { plan, diagnostics, .. } = console.while_doing("Building the tables", || {
            pipeline::run(&file.source, file.options, Purpose::Inspect(conflicts))
        });
        let Some(plan) = plan else {
            console.show(&file.source, &diagnostics, Severity::Warning, Severity::Blocker);
            return Err(Failure::Shown);
        };
        Ok(Self { plan, diagnostics })
    }

    /// Warns of what would fail a build, and goes on.
    pub fn new(file: &'a GrammarFile, console: &Console) -> Outcome<Self> {
        let loaded = Self::quietly(file, Detail::Counts, console)?;
        console.show(&file.source, &loaded.diagnostics, Severity::Blocker, Severity::Error);
        Ok(loaded)
    }

    /// Without a lexer, sentences are tokens whatever was asked.
    pub fn runner(&self, sentences: &Sentences) -> Outcome<Runner<'_>> {
        let start = start(&self.plan.grammar, sentences.start.as_deref())?;
        let lexer = self.plan.lexer.as_ref().filter(|_| !sentences.tokens);
        Ok(Runner::new(&self.plan, start, lexer)?)
    }

    /// For sentences that the user has written, which cannot be text unless there is a lexer.
    pub fn runner_for_input(&self, sentences: &Sentences) -> Outcome<Runner<'_>> {
        let grammar = &self.plan.grammar;
        match lexer::unlexable(grammar).next().filter(|_| !sentences.tokens) {
            None => self.runner(sentences),
            Some(missing) => Err(Failure::fault(format!(
                "the grammar has no lexer for text, as `{}` has no pattern\n\
                 help: with `--tokens`, the input is tokens spelled as in the grammar",
                grammar.terminals[missing].name
            ))),
        }
    }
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

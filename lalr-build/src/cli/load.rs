//! Takes a grammar in any language as far as its parser, for the commands that generate nothing.

use super::console::Console;
use super::grammar_file::GrammarFile;
use super::{Failure, Outcome};
use crate::base::diagnostic::{Diagnostics, Severity};
use crate::driver::pipeline::{self, Products, Purpose};
use crate::explain::Detail;
use crate::plan::Plan;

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
}

//! Takes a grammar in any language as far as its parser, for the commands that generate nothing.

use std::borrow::Cow;

use super::console::Console;
use super::grammar_file::GrammarFile;
use super::{Failure, Outcome};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Severity, Topic};
use crate::base::options::Algorithm;
use crate::driver::pipeline::{LrParser, Subject};
use crate::explain::Detail;
use crate::lexer::Lexer;
use crate::ll::LlParser;
use crate::lr::automaton;
use crate::lr::table::Table;
use crate::syntax::{Braces, Language};

pub struct Loaded<'a> {
    pub subject: Subject<'a>,
    pub parser: Parser,
    pub diagnostics: Diagnostics,
}

pub enum Parser {
    Lr(Box<LrParser>),
    Ll(Box<LlParser>),
}

impl<'a> Loaded<'a> {
    /// Shows the diagnostics only if there is no parser.
    pub fn quietly(file: &'a GrammarFile, conflicts: Detail, console: &Console) -> Outcome<Self> {
        let mut diagnostics = Diagnostics::default();
        let built: Result<_, Reported> = console.while_doing("Building the tables", || {
            let subject =
                Subject::read(&file.source, Braces::AnyLanguage, file.options, &mut diagnostics)?;
            diagnostics = for_language(&subject, &diagnostics);
            let parser = if subject.algorithm().is_top_down() {
                Parser::Ll(LlParser::build(&subject, &mut diagnostics)?.into())
            } else {
                Parser::Lr(LrParser::build(&subject, conflicts, &mut diagnostics)?.into())
            };
            Ok((subject, parser))
        });
        let Ok((subject, parser)) = built else {
            console.show(&file.source, &diagnostics, Severity::Warning, Severity::Blocker);
            return Err(Failure::Shown);
        };
        Ok(Self { subject, parser, diagnostics })
    }

    /// Warns of what would fail a build, and goes on.
    pub fn new(file: &'a GrammarFile, console: &Console) -> Outcome<Self> {
        let loaded = Self::quietly(file, Detail::Counts, console)?;
        console.show(&file.source, &loaded.diagnostics, Severity::Blocker, Severity::Error);
        Ok(loaded)
    }

    pub fn lexer(&self) -> Option<&Lexer> {
        match &self.parser {
            Parser::Lr(parser) => parser.lexer.as_ref(),
            Parser::Ll(parser) => parser.lexer.as_ref(),
        }
    }

    /// The parser's table, or for a top-down parser an LR table of the same language.
    pub fn lr_table(&self) -> Outcome<Cow<'_, Table>> {
        let method = match &self.parser {
            Parser::Lr(parser) => return Ok(Cow::Borrowed(&parser.table)),
            Parser::Ll(parser) if parser.clashes.is_empty() => Algorithm::Ielr,
            Parser::Ll(_) => Algorithm::Lalr,
        };
        let Subject { grammar, analysis, .. } = &self.subject;
        let automaton = automaton::build(grammar, analysis, method);
        let automaton = automaton.map_err(|limit| Failure::fault(limit.message))?;
        Ok(Cow::Owned(Table::new(grammar, automaton)))
    }
}

/// What reading has found, as it bears on the grammar's language. Actions in C are not judged as
/// Rust, and GLR is an error only in a grammar that is plainly meant for this generator.
fn for_language(subject: &Subject, found: &Diagnostics) -> Diagnostics {
    let mut kept: Diagnostics = Diagnostics::default();
    for diagnostic in found.iter().cloned() {
        let is_repeated = || kept.iter().any(|earlier| earlier.message == diagnostic.message);
        match (diagnostic.topic, subject.grammar.settings.language) {
            (Topic::Glr, _) if is_repeated() => {}
            (Topic::Glr, Language::Unknown | Language::Foreign) => {
                kept.push(Diagnostic { severity: Severity::Warning, ..diagnostic })
            }
            (Topic::Code, Language::Foreign) => {}
            _ => kept.push(diagnostic),
        }
    }
    kept
}

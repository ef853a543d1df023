//! The stages in order. Each is a function of the value before it, and touches no file.

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Severity};
use crate::base::options::{Algorithm, Layout, Options, Stack};
use crate::base::problem::Problem;
use crate::base::source::Source;
use crate::emit;
use crate::explain::{self, Detail};
use crate::grammar::analysis::Analysis;
use crate::grammar::{self, Grammar};
use crate::lexer::{self, Lexer};
use crate::ll;
use crate::lr::automaton;
use crate::lr::pack::{Observed, Packed};
use crate::lr::table::Table;
use crate::plan::budget;
use crate::syntax::{self, Braces};

/// The Rust module for a grammar. `options` override the file's own.
pub fn generate(
    source: &Source,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Result<String, Reported> {
    let subject = Subject::read(source, Braces::Rust, options, diagnostics)?;
    if subject.algorithm().is_top_down() {
        return ll::generate(&subject, diagnostics);
    }
    let parser = LrParser::build(&subject, Detail::FirstFew, diagnostics)?;
    diagnostics.stop_at(Severity::Blocker)?;
    Ok(emit::lr_module(&subject, &parser))
}

/// A grammar, and how its parser is wanted.
pub struct Subject<'a> {
    pub source: &'a Source,
    pub grammar: Grammar,
    pub analysis: Analysis,
    pub options: Options,
}

impl<'a> Subject<'a> {
    pub fn read(
        source: &'a Source,
        braces: Braces,
        options: Options,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let file = syntax::read(source, braces, diagnostics)?;
        let grammar = grammar::build(&file, diagnostics)?;
        let analysis = Analysis::new(&grammar);
        for cycle in analysis.cycles(&grammar) {
            let rule = &grammar.rules[cycle[0]];
            let message = format!(
                "`{}` derives itself, so a parser could reduce for ever",
                grammar.nonterminals[rule.left].name
            );
            let others = cycle[1..].iter().take(8).map(|&other| grammar.rules[other].span);
            diagnostics.push(
                others.fold(
                    Diagnostic::blocker(Problem::Cycle, rule.span, message),
                    |found, span| found.label(span, "and through this rule"),
                ),
            );
        }
        Ok(Self { source, options: options.or(grammar.settings.options), grammar, analysis })
    }

    pub fn algorithm(&self) -> Algorithm {
        self.options.algorithm.unwrap_or_default()
    }

    pub fn layout(&self) -> Layout {
        self.options.layout.unwrap_or_default()
    }

    /// The table of an LR method, with its conflicts resolved.
    pub fn table(
        &self,
        algorithm: Algorithm,
        diagnostics: &mut Diagnostics,
    ) -> Result<Table, Reported> {
        let automaton = automaton::build(&self.grammar, &self.analysis, algorithm);
        Ok(Table::new(&self.grammar, automaton.map_err(|fault| diagnostics.fail(fault))?))
    }

    /// The built-in lexer, if every token has a text. Any LR `table` tells it which tokens compete.
    pub fn lexer(
        &self,
        table: &Table,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Lexer>, Reported> {
        lexer::build(
            &self.grammar,
            &self.analysis,
            table,
            self.layout() == Layout::Fast,
            diagnostics,
        )
    }
}

/// All that an LR method makes of a grammar. With blockers among the diagnostics, it can still be
/// reported on.
pub struct LrParser {
    pub table: Table,
    pub packed: Packed,
    pub lexer: Option<Lexer>,
    /// A depth that the stack cannot pass, if there is one.
    pub stack_bound: Option<usize>,
    /// The stack that the parser gets.
    pub stack: Stack,
    /// Some input would make the table reduce for ever, so it must not be run.
    pub loops: bool,
}

impl LrParser {
    pub fn build(
        subject: &Subject,
        conflicts: Detail,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Reported> {
        let Subject { grammar, analysis, .. } = subject;
        let table = subject.table(subject.algorithm(), diagnostics)?;
        for found in explain::unexpected(grammar, analysis, &table, subject.algorithm(), conflicts)
        {
            diagnostics.push(found);
        }
        let endless = table.endless_reduction(grammar, analysis);
        if let Some(rule) = endless.filter(|_| analysis.cycles(grammar).is_empty()) {
            let message =
                format!("the parser would reduce by `{}` for ever", grammar.show_rule(rule));
            let found =
                Diagnostic::blocker(Problem::EndlessReduction, grammar.rules[rule].span, message);
            diagnostics.push(found.note(
                "a conflict is resolved for this empty rule, which then leads to the same choice",
            ));
        }
        let lexer = subject.lexer(&table, diagnostics)?;
        let packed = Packed::new(grammar, &table, subject.layout(), Observed::Actions);
        budget::check_tables(subject, &packed.arrays(), diagnostics);
        let deepest = table.deepest_stack(grammar);
        let stack_bound = deepest.as_ref().map(Vec::len);
        let stack = budget::stack(subject.options, stack_bound);
        budget::check_stack(subject, &table, deepest.as_deref(), diagnostics);
        Ok(Self { table, packed, lexer, stack_bound, stack, loops: endless.is_some() })
    }
}

//! Top-down parsers: the grammar is rewritten until one token predicts each choice.

mod clash;
mod factor;
mod goals;
mod recursion;
#[cfg(feature = "cli")]
pub mod report;
#[cfg(any(test, feature = "cli"))]
mod run;
mod table;
#[cfg(test)]
mod tests;

pub use clash::{Clash, Explainer};
pub use goals::{Call, Goal, Item, Production, Rewritten, Sets};
#[cfg(any(test, feature = "cli"))]
pub use run::{Event, Machine, Verdict};
pub use table::{Packed, Row};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Severity, plural};
use crate::base::digraph;
use crate::base::index::IdVec;
use crate::base::options::{Algorithm, Stack};
use crate::base::problem::Problem;
use crate::base::sorted::{SortedMap, SortedSet};
use crate::driver::pipeline::Subject;
use crate::emit;
use crate::grammar::{Fragment, Grammar, RuleId, Symbol};
use crate::lexer::Lexer;
use crate::lr::pack::Observed;
use crate::lr::table::Table;
use crate::plan::budget;

/// The items that removing left recursion and factoring may write.
const REWRITING_WORK: usize = 4_000_000;
/// The cells of the predictive table that may be filled.
const TABLE_CELLS: usize = 4_000_000;
const CLASHES_EXPLAINED: usize = 10;

/// The Rust module for `ll1` or `descent`.
pub fn generate(subject: &Subject, diagnostics: &mut Diagnostics) -> Result<String, Reported> {
    let parser = LlParser::build(subject, diagnostics)?;
    diagnostics.stop_at(Severity::Blocker)?;
    if subject.algorithm() == Algorithm::Descent {
        return emit::descent_module(subject, &parser).map_err(|fault| diagnostics.fail(fault));
    }
    Ok(emit::ll_module(subject, &parser))
}

/// All that a top-down method makes of a grammar. With blockers among the diagnostics, it can
/// still be reported on.
pub struct LlParser {
    pub rewritten: Rewritten,
    pub sets: Sets,
    /// The cells of the table with more than one production.
    pub clashes: Vec<Clash>,
    pub packed: Packed,
    pub lexer: Option<Lexer>,
    /// A depth that the stack of symbols cannot pass, if there is one. It is an LR parser's.
    pub stack_bound: Option<usize>,
    /// The stack that the parser gets.
    pub stack: Stack,
    /// Left recursion remains, so the table must not be run.
    pub loops: bool,
}

impl LlParser {
    pub fn build(subject: &Subject, diagnostics: &mut Diagnostics) -> Result<Self, Reported> {
        let grammar = &subject.grammar;
        refuse_recovery(subject, diagnostics);
        let (rewritten, sets, clashes) = rewrite(grammar).map_err(|GaveUp| {
            let message = "the grammar is too large to be rewritten for a top-down parser";
            diagnostics
                .fail(Diagnostic::new(Problem::Limit, Severity::Error, message).help(USE_LALR))
        })?;
        let recursive: Vec<Goal> = digraph::cycles(&sets.beginnings(&rewritten)).concat();
        if !clashes.is_empty() {
            let explainer = clash::Explainer::new(grammar, &rewritten, &sets, &recursive);
            report(&explainer, &clashes, diagnostics);
        }

        // Without a clash the grammar is LR(1), and IELR then loses no state to a conflict.
        let method = if clashes.is_empty() { Algorithm::Ielr } else { Algorithm::Lalr };
        let table = subject.table(method, diagnostics)?;
        let lexer = subject.lexer(&table, diagnostics)?;
        let packed = Packed::new(grammar, &rewritten, &sets, Observed::Actions);
        if subject.algorithm() != Algorithm::Descent {
            budget::check_tables(subject, &packed.arrays(), diagnostics);
        }
        let deepest = table.deepest_stack(grammar);
        let stack_bound = deepest.as_ref().map(Vec::len);
        let stack = budget::stack(subject.options, stack_bound);
        check_stack(subject, &table, deepest.as_deref(), diagnostics);
        let loops = !recursive.is_empty();
        Ok(Self { rewritten, sets, clashes, packed, lexer, stack_bound, stack, loops })
    }

    /// A goal's row of the table, with the cells from FOLLOW.
    pub fn row(&self, goal: Goal) -> Row {
        table::row(&self.rewritten, &self.sets, goal)
    }

    /// The most right sides that can be unfinished while the stack holds up to `symbols`.
    pub fn most_returns(&self, grammar: &Grammar, symbols: usize) -> usize {
        let goals = self.rewritten.goals.ids();
        let mut calls: IdVec<Goal, Vec<Call>> =
            goals.map(|goal| self.rewritten.calls(grammar, goal)).collect();
        let (overall, is_recursive) = longest_chain(&calls);
        for own in calls.iter_mut() {
            own.retain(|call| call.waiting == 0);
        }
        // Between two calls that leave a symbol waiting, there is at most a chain that leaves none.
        let by_symbols = (symbols + 1) * (longest_chain(&calls).0 + 1);
        if is_recursive { by_symbols } else { by_symbols.min(overall + 1) }
    }
}

/// The most calls within one another that are not last in their right side, and whether such a
/// call is recursive.
fn longest_chain(calls: &IdVec<Goal, Vec<Call>>) -> (usize, bool) {
    let callees =
        calls.iter().map(|own| own.iter().map(|call| call.callee).collect::<Vec<_>>()).collect();
    let mut longest: IdVec<Goal, Option<usize>> = IdVec::filled(calls.len(), None);
    let (mut overall, mut is_recursive): (usize, bool) = (0, false);
    for component in digraph::components(&callees) {
        let mut length: usize = 0;
        for &goal in &component {
            for call in &calls[goal] {
                is_recursive |= !call.is_last && longest[call.callee].is_none();
                length = length.max(longest[call.callee].unwrap_or(0) + usize::from(!call.is_last));
            }
        }
        for goal in component {
            longest[goal] = Some(length);
        }
        overall = overall.max(length);
    }
    (overall, is_recursive)
}

/// As for LR, but with no word of the right recursion that `descent` turns into a loop.
fn check_stack(
    subject: &Subject,
    table: &Table,
    deepest: Option<&[Symbol]>,
    diagnostics: &mut Diagnostics,
) {
    let (grammar, mut found) = (&subject.grammar, Diagnostics::default());
    budget::check_stack(subject, table, deepest, &mut found);
    let mut loops: SortedSet<usize> = SortedSet::new();
    for (id, rule) in grammar.rules.enumerate() {
        if subject.algorithm() == Algorithm::Descent && is_idle(grammar, id) {
            loops.insert(rule.span.start);
        }
    }
    for diagnostic in found.iter() {
        let is_loop = diagnostic.labels.iter().any(|(span, _)| loops.contains(&span.start));
        if diagnostic.severity >= Severity::Blocker || !is_loop {
            diagnostics.push(diagnostic.clone());
        }
    }
}

/// Whether the rule has neither code nor a value, so that nothing need wait for its end.
pub fn is_idle(grammar: &Grammar, rule: RuleId) -> bool {
    let rule = &grammar.rules[rule];
    rule.action.code().is_none() && grammar.nonterminals[rule.left].ty.is_none()
}

const USE_LALR: &str = "use `algorithm = \"lalr\"`";

/// The rewriting has run out of work, or of ways.
struct GaveUp;

/// How many more items may be handled.
struct Work(usize);

impl Work {
    fn spend(&mut self, items: usize) -> Result<(), GaveUp> {
        let left = self.0.checked_sub(items);
        self.0 = left.unwrap_or(0);
        left.map(|_| ()).ok_or(GaveUp)
    }
}

fn rewrite(grammar: &Grammar) -> Result<(Rewritten, Sets, Vec<Clash>), GaveUp> {
    let mut work = Work(REWRITING_WORK);
    let base = recursion::remove(grammar, &mut work)?;
    // Each goal has several sets of terminals.
    let words = grammar.terminals.len().div_ceil(64);
    work.spend(base.goals.len() * words / 4)?;
    let factorer = factor::Factorer::new(grammar, &base);
    let judge = |factored: &Rewritten| {
        let rewritten = factor::tidy(grammar, factored);
        let sets = Sets::new(grammar, &rewritten);
        let mut cells: Work = Work(TABLE_CELLS);
        for goal in rewritten.goals.ids() {
            cells.spend(sets.first[goal].len())?;
            cells.spend(if sets.nullable[goal] { sets.follow[goal].len() } else { 0 })?;
        }
        let clashes = clash::all(&rewritten, &sets);
        Ok((rewritten, sets, clashes))
    };
    let factored = factorer.factor(None, &mut work)?;
    let judged = judge(&factored)?;
    if judged.2.is_empty() {
        return Ok(judged);
    }
    let continuations = Sets::new(grammar, &factored).continuations(&factored);
    judge(&factorer.factor(Some(&continuations), &mut work)?)
}

fn report(explainer: &clash::Explainer, clashes: &[Clash], diagnostics: &mut Diagnostics) {
    let mut groups: Vec<Vec<&Clash>> = Vec::new();
    let mut places: SortedMap<(Goal, &[usize]), usize> = SortedMap::new();
    for clash in clashes {
        let place: usize = *places.or_insert((clash.goal, &clash.alternatives), groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(clash);
    }
    for group in groups.iter().take(CLASHES_EXPLAINED) {
        diagnostics.push(explainer.explain(group));
    }
    if groups.len() > CLASHES_EXPLAINED {
        let more = plural(groups.len() - CLASHES_EXPLAINED, "more place");
        let message = format!("the grammar is not LL(1) in {more}");
        diagnostics.push(Diagnostic::new(Problem::NotLl1, Severity::Blocker, message));
    }
}

/// Recovery pops LR states, and only it can give a rule the end marker more than once.
fn refuse_recovery(subject: &Subject, diagnostics: &mut Diagnostics) {
    let (grammar, method) = (&subject.grammar, subject.algorithm().name());
    let first_use = |terminal| {
        grammar.rules.iter().find_map(|rule| {
            let at: usize =
                rule.right.iter().position(|&symbol| symbol == Symbol::Terminal(terminal))?;
            Some(rule.symbol_spans[at])
        })
    };
    let steers = grammar
        .all_code()
        .find(|code| code.uses(&Fragment::ErrOk) || code.uses(&Fragment::ClearIn));
    if let Some(span) = grammar.error.and_then(first_use).or(steers.map(|code| code.span)) {
        let found = Diagnostic::blocker(
            Problem::Unsupported,
            span,
            format!("`{method}` cannot recover from errors"),
        );
        let note = "yacc's recovery goes back to an LR state, and a top-down parser has none";
        diagnostics.push(found.note(note).help(USE_LALR));
    }
    if let Some(span) = first_use(grammar.end) {
        let message = format!("under `{method}`, a rule cannot name the end of input");
        let found = Diagnostic::blocker(Problem::Unsupported, span, message);
        let note = "a top-down parser accepts when it matches the end of input";
        diagnostics.push(found.note(note).help(format!("leave it out, or {USE_LALR}")));
    }
}

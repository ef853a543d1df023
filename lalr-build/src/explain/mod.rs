//! Explains conflicts in terms of the grammar: `examples` finds two readings for each, `cause`
//! groups them, `fix` tries edits, and `describe` puts it all into words.

mod budget;
mod cause;
mod context;
mod derivation;
mod describe;
mod diagram;
mod edit;
mod examples;
mod expect;
mod fix;
mod lookahead;
mod methods;
mod shortest;
mod spine;
mod state_sets;
#[cfg(test)]
mod tests;
mod tree;
mod unify;
mod words;

use context::{Context, Rivals};
use fix::Fixer;
pub use tree::{Node, NodeKind, Tree};

use crate::analysis::Analysis;
use crate::automaton::{Item, StateId};
use crate::diagnostic::{Diagnostic, Severity, plural};
use crate::grammar::{Grammar, RuleId, Terminal};
use crate::lean::{CollectVec, LeanSort, SortedSet};
use crate::options::Algorithm;
use crate::table::{Conflict, Table};

/// How much to say about conflicts that nothing expects.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Counts,
    /// For a failing build: little enough work to stay quick without optimisation.
    FirstFew,
}

/// How many steps each part of the work may take.
struct Effort {
    /// The search for ambiguity starts again in each round: steps for one conflict, and for all.
    rounds: &'static [(usize, usize)],
    examples: usize,
    proofs: usize,
    fixes: usize,
}

const THOROUGH: Effort = Effort {
    rounds: &[(2_000, 2_000_000), (30_000, 3_000_000), (400_000, 2_000_000)],
    examples: 5_000_000,
    proofs: 2_000_000,
    fixes: 20_000_000,
};
const QUICK: Effort = Effort {
    rounds: &[(2_000, 100_000), (20_000, 60_000)],
    examples: 300_000,
    proofs: 60_000,
    fixes: 1_000_000,
};
/// Only a method far too weak for a large grammar comes near this.
const MOST_EXPLANATIONS: usize = 200_000;
/// What a failing build looks into, and what it shows.
const FIRST_CONFLICTS: usize = 500;
const FIRST_GROUPS: usize = 3;
/// The rules that can shift a conflict's terminal get an explanation each, up to this many.
const MOST_SHIFTS: usize = 8;

/// Two actions on one terminal in one state. As in Bison, a shift/reduce conflict has one of these
/// for each rule that can shift the terminal.
#[derive(Clone, Debug)]
pub struct Explanation {
    pub state: StateId,
    pub terminal: Terminal,
    /// The shift or the earlier rule, which yacc prefers, and then the other.
    pub readings: [Reading; 2],
    pub verdict: Verdict,
    /// Conflicts with one cause have one number. Numbers count from 0 in order of appearance.
    pub group: usize,
    pub cause: Cause,
    /// An edit that was tried on a copy of the grammar, and removed the group's conflicts.
    pub fix: Option<String>,
}

/// An example of input for which one of the two actions is right.
#[derive(Clone, Debug)]
pub struct Reading {
    pub action: Action,
    /// The part of the derivation that matters.
    pub tree: Tree,
    /// `None` if even the shortest is too long to write out.
    pub sentence: Option<Sentence>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Action {
    /// Goes on with this item. For the complete start rule, that is to accept.
    Shift(Item),
    Reduce(RuleId),
}

/// A whole sentence of the grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sentence {
    pub terminals: Vec<Terminal>,
    /// How many of them come before the conflict.
    pub dot: usize,
}

/// What the conflict shows, and so what cures it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Both readings are of one sentence. Only a change to the grammar helps.
    Ambiguous,
    /// The conflict is an artefact of the method, and this stronger one does not have it.
    Method(Algorithm),
    /// No sentence has both readings, and this many tokens of lookahead would tell them apart.
    Lookahead(usize),
    /// One token of lookahead is too few for any method. No sentence with two trees was found.
    Undecided,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cause {
    OperatorPrecedence,
    DanglingElse,
    MidRuleAction,
    OptionalList,
    Other,
}

impl Explanation {
    /// Whether the example has two trees.
    pub fn is_ambiguous(&self) -> bool {
        self.verdict == Verdict::Ambiguous
    }

    /// A whole sentence that meets the conflict; empty if even the shortest is too long.
    pub fn example(&self) -> &[Terminal] {
        let sentences = self.readings.iter().filter_map(|reading| reading.sentence.as_ref());
        let best =
            sentences.min_by_key(|found| (found.next() != Some(self.terminal), found.next()));
        best.map_or(&[], |sentence| &sentence.terminals)
    }

    /// The rule of each reading. The second is always reduced.
    pub fn rules(&self) -> [RuleId; 2] {
        self.readings.each_ref().map(|reading| match reading.action {
            Action::Shift(item) => item.rule,
            Action::Reduce(rule) => rule,
        })
    }

    /// Tells apart the conflicts that Bison counts.
    fn conflict(&self) -> (StateId, Terminal, RuleId) {
        (self.state, self.terminal, self.rules()[1])
    }

    /// Least for the explanation that is best to show.
    fn vagueness(&self) -> (bool, bool, bool, usize) {
        let lacks_example = self.readings.iter().any(|reading| reading.sentence.is_none());
        let size = self.readings.iter().map(|reading| reading.tree.nodes.len()).sum();
        (self.cause == Cause::Other, !self.is_ambiguous(), lacks_example, size)
    }

    fn is_shift_reduce(&self) -> bool {
        matches!(self.readings[0].action, Action::Shift(_))
    }

    fn reduced(&self) -> impl Iterator<Item = RuleId> + use<> {
        self.rules().into_iter().skip(usize::from(self.is_shift_reduce()))
    }
}

impl Action {
    fn item(self, grammar: &Grammar) -> Item {
        match self {
            Action::Shift(item) => item,
            Action::Reduce(rule) => Item::complete(grammar, rule),
        }
    }
}

impl Sentence {
    /// The terminal after the dot, unless the sentence ends there.
    fn next(&self) -> Option<Terminal> {
        self.terminals.get(self.dot).copied()
    }
}

/// Blockers for the conflicts that no `%expect` or `%expect-rr` covers, and for wrong counts.
pub fn unexpected(
    grammar: &Grammar,
    analysis: &Analysis,
    table: &Table,
    algorithm: Algorithm,
    detail: Detail,
) -> Vec<Diagnostic> {
    let outcome = expect::check(grammar, table);
    if detail == Detail::Counts || outcome.mismatches.is_empty() {
        return outcome.mismatches;
    }
    let is_open = |conflict: &Conflict, is_shift_reduce| !outcome.covers(conflict, is_shift_reduce);
    let open: Vec<Rivals> = rivals(grammar, table, is_open).take(FIRST_CONFLICTS).collect_vec();
    let mut found = explain(grammar, analysis, table, algorithm, &open, &QUICK);
    found.retain(|explanation| explanation.group < FIRST_GROUPS);
    add_fixes(&mut found, Fixer::new(grammar, table, algorithm, QUICK.fixes));

    let counted = table.conflicts().map(|(_, conflict)| {
        usize::from(conflict.has_shift && is_open(conflict, true))
            + (conflict.rules.len() - 1) * usize::from(is_open(conflict, false))
    });
    let hidden = counted.sum::<usize>() - conflict_count(&Vec::from_iter(&found));
    let mut summaries = outcome.mismatches;
    if hidden > 0 {
        let more = plural(hidden, "more conflict");
        summaries[0].notes.push(format!("`cargo lalr check --explain` shows the rest: {more}"));
    }
    [diagnostics(grammar, &found, Severity::Blocker), summaries].concat()
}

/// Explains every conflict, expected or not, in the order of `Table::conflicts`.
pub fn all(
    grammar: &Grammar,
    analysis: &Analysis,
    table: &Table,
    algorithm: Algorithm,
) -> Vec<Explanation> {
    let every: Vec<Rivals> =
        rivals(grammar, table, |_, _| true).take(MOST_EXPLANATIONS).collect_vec();
    let mut found = explain(grammar, analysis, table, algorithm, &every, &THOROUGH);
    add_fixes(&mut found, Fixer::new(grammar, table, algorithm, THOROUGH.fixes));
    found
}

fn explain(
    grammar: &Grammar,
    analysis: &Analysis,
    table: &Table,
    algorithm: Algorithm,
    rivals: &[Rivals],
    effort: &Effort,
) -> Vec<Explanation> {
    if rivals.is_empty() {
        return Vec::new();
    }
    let mut found =
        examples::find(&Context::new(grammar, analysis, table), algorithm, rivals, effort);
    cause::classify(grammar, &mut found);
    found
}

fn add_fixes(explanations: &mut [Explanation], mut fixer: Fixer) {
    let fixes: Vec<Option<String>> =
        groups(explanations).iter().map(|all| fixer.fix(all)).collect_vec();
    explanations.iter_mut().for_each(|found| found.fix.clone_from(&fixes[found.group]));
}

/// Sets each conflict's first rule against the shifts and against its other rules. `is_wanted` is
/// asked about the shift/reduce part and about the other.
fn rivals<'a>(
    grammar: &'a Grammar,
    table: &'a Table,
    is_wanted: impl Fn(&Conflict, bool) -> bool + 'a,
) -> impl Iterator<Item = Rivals> + 'a {
    table.conflicts().flat_map(move |(state, conflict)| {
        let (terminal, first) = (conflict.terminal, Action::Reduce(conflict.rules[0]));
        let mut pairs: Vec<[Action; 2]> = Vec::new();
        if conflict.has_shift && is_wanted(conflict, true) {
            let shifts = shifting(grammar, table, state, terminal).take(MOST_SHIFTS);
            pairs.extend(shifts.map(|item| [Action::Shift(item), first]));
        }
        if is_wanted(conflict, false) {
            pairs.extend(conflict.rules[1..].iter().map(|&rule| [first, Action::Reduce(rule)]));
        }
        pairs.into_iter().map(move |actions| Rivals { state, terminal, actions })
    })
}

/// The items of `state` that shift `terminal`, or accept it.
fn shifting(
    grammar: &Grammar,
    table: &Table,
    state: StateId,
    terminal: Terminal,
) -> impl Iterator<Item = Item> {
    let state = &table.states[state];
    let accepts = state.accepts && terminal == grammar.end;
    let accepting =
        state.kernel.iter().filter(move |item| accepts && grammar.is_start_rule(item.rule));
    let advanced =
        state.shift(terminal).into_iter().flat_map(|target| &table.states[target].kernel);
    accepting.copied().chain(advanced.map(|item| item.retreated()))
}

/// The conflicts, as Bison counts them, that the explanations are about.
fn conflict_count(explanations: &[&Explanation]) -> usize {
    explanations.iter().map(|found| found.conflict()).collect::<SortedSet<_>>().len()
}

/// The explanations by group. The first of each has the best example.
pub fn groups(explanations: &[Explanation]) -> Vec<Vec<&Explanation>> {
    let count = explanations.iter().map(|found| found.group + 1).max().unwrap_or(0);
    let mut groups: Vec<Vec<&Explanation>> = vec![Vec::new(); count];
    explanations.iter().for_each(|found| groups[found.group].push(found));
    groups.retain(|group| !group.is_empty());
    for group in &mut groups {
        group.lean_sort_by_key(|found| found.vagueness());
    }
    groups
}

/// A diagnostic for each of the `groups`.
pub fn diagnostics(
    grammar: &Grammar,
    explanations: &[Explanation],
    severity: Severity,
) -> Vec<Diagnostic> {
    let describe = |group: Vec<&Explanation>| describe::describe(grammar, &group, severity);
    let cut = (explanations.len() == MOST_EXPLANATIONS).then(|| {
        Diagnostic::new(
            severity,
            format!("only the first {MOST_EXPLANATIONS} conflicts are explained"),
        )
    });
    groups(explanations).into_iter().map(describe).chain(cut).collect_vec()
}

//! Suggests an edit for a group of conflicts, after building the edited grammar to see that they
//! are gone and that no other has come.

use std::rc::Rc;

use super::edit::EditedGrammar;
use super::proposals::proposals;
use super::steps::StepsLeft;
use super::{Explanation, Verdict, conflict_count, text_edits};
use crate::base::diagnostic::TextEdit;
use crate::base::options::Algorithm;
use crate::base::sorted::SortedSet;
use crate::base::source::{Source, Span};
use crate::grammar::analysis::{Analysis, deriving};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol, Terminal};
use crate::lr::automaton;
use crate::lr::table::Table;

/// Checking a fix's edits reads the file again. All fixes together may read this much.
const MOST_BYTES_REREAD: usize = 8 << 20;

/// A change that was tried on a copy of the grammar, and removed a group's conflicts.
#[derive(Debug)]
pub struct Fix {
    /// A line that says what it does, and then the lines to remove and to add.
    pub help: String,
    /// Empty if only the user can make the change.
    pub edits: Vec<TextEdit>,
}

/// A reduction on a terminal, in terms that outlast an edit.
type ReductionKey = (Terminal, Nonterminal, Span);

pub struct Fixer<'a> {
    /// Without the grammar's text, a fix has no edits.
    source: Option<&'a Source>,
    grammar: &'a Grammar,
    algorithm: Algorithm,
    conflicts: SortedSet<ReductionKey>,
    count: usize,
    /// What editing the grammar once costs, and building its table.
    edit_steps: usize,
    build_steps: usize,
    steps_left: StepsLeft,
    bytes_left: StepsLeft,
}

impl<'a> Fixer<'a> {
    pub fn new(
        source: Option<&'a Source>,
        grammar: &'a Grammar,
        table: &Table,
        algorithm: Algorithm,
        steps: usize,
    ) -> Self {
        let states = table.states.iter().map(|s| s.kernel.len() + s.shifts.len() + s.gotos.len());
        let weight = if matches!(algorithm, Algorithm::Ielr | Algorithm::Lr1) { 8 } else { 1 };
        let edit_steps: usize = grammar.rules.iter().map(|rule| 8 + rule.right.len()).sum();
        let build_steps = weight * states.sum::<usize>() + edit_steps + 4 * table.conflicts().len();
        let (conflicts, count) = conflicting_reductions(grammar, table);
        Self {
            source,
            grammar,
            algorithm,
            conflicts,
            count,
            edit_steps,
            build_steps,
            steps_left: StepsLeft(steps),
            bytes_left: StepsLeft(MOST_BYTES_REREAD),
        }
    }

    pub fn fix(&mut self, group: &[&Explanation]) -> Option<Rc<Fix>> {
        if matches!(group[0].verdict, Verdict::Method(_)) {
            return None;
        }
        for proposal in proposals(self.grammar, group) {
            self.steps_left.spend(self.edit_steps)?;
            let mut edit = EditedGrammar::new(self.grammar);
            let Some(summary) = proposal(&mut edit) else { continue };
            self.steps_left.spend(self.build_steps)?;
            if self.removes_conflicts(&edit.grammar, group) {
                let help = format!("{summary}:\n{}", edit.lines.join("\n"));
                return Some(Rc::new(Fix { help, edits: self.edits(&edit).unwrap_or_default() }));
            }
        }
        None
    }

    fn edits(&mut self, edited: &EditedGrammar) -> Option<Vec<TextEdit>> {
        let source = self.source?;
        self.bytes_left.spend(source.text.len())?;
        text_edits::find(source, self.grammar, edited)
    }

    fn removes_conflicts(&self, edited: &Grammar, group: &[&Explanation]) -> bool {
        let derives = deriving(edited, true);
        let is_unproductive =
            |symbol: &Symbol| matches!(*symbol, Symbol::Nonterminal(inner) if !derives[inner]);
        if edited.rules.iter().any(|rule| rule.right.iter().any(is_unproductive)) {
            return false;
        }
        let Ok(automaton) = automaton::build(edited, &Analysis::new(edited), self.algorithm) else {
            return false;
        };
        let (left, count) = conflicting_reductions(edited, &Table::new(edited, automaton));
        let remains = |found: &&Explanation| {
            found
                .reduced()
                .iter()
                .all(|&rule| left.contains(&key(self.grammar, found.terminal, rule)))
        };
        count + conflict_count(group) <= self.count
            && left.iter().all(|key| self.conflicts.contains(key))
            && !group.iter().any(remains)
    }
}

fn key(grammar: &Grammar, terminal: Terminal, rule: RuleId) -> ReductionKey {
    (terminal, grammar.rules[rule].left, grammar.rules[rule].span)
}

/// The reductions that are in a conflict, and the number of conflicts.
fn conflicting_reductions(grammar: &Grammar, table: &Table) -> (SortedSet<ReductionKey>, usize) {
    let mut keys: Vec<ReductionKey> = Vec::new();
    for (_, conflict) in table.conflicts() {
        for &rule in &conflict.rules {
            keys.push(key(grammar, conflict.terminal, rule));
        }
    }
    let counts = table.conflict_counts();
    (keys.into(), counts.shift_reduce + counts.reduce_reduce)
}

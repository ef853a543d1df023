//! `%expect` and `%expect-rr`, with Bison's meaning: each states an exact count, and where only
//! one of the two is given, the other is 0.

use crate::base::diagnostic::{Diagnostic, Severity, plural};
use crate::base::problem::Problem;
use crate::base::sorted::SortedMap;
use crate::grammar::{Grammar, Rule, RuleId};
use crate::lr::table::{Conflict, ConflictCounts, Table};
use crate::syntax::Expect;

/// How the conflicts compare with what the grammar expects.
pub struct Comparison {
    /// The summary of the whole grammar, if there is one, comes first.
    pub mismatches: Vec<Diagnostic>,
    whole: Option<Matches>,
    rules: SortedMap<RuleId, Matches>,
}

/// Whether each count is as expected.
#[derive(Clone, Copy)]
struct Matches {
    shift_reduce: bool,
    reduce_reduce: bool,
}

impl Comparison {
    /// The conflicts that no right count covers.
    pub fn open(&self, table: &Table) -> ConflictCounts {
        let mut open = ConflictCounts::default();
        for (_, conflict) in table.conflicts() {
            open.shift_reduce += usize::from(conflict.has_shift && !self.covers(conflict, true));
            open.reduce_reduce +=
                if self.covers(conflict, false) { 0 } else { conflict.rules.len() - 1 };
        }
        open
    }

    /// Whether a right count covers the conflict's shift/reduce part, or else its other part.
    pub fn covers(&self, conflict: &Conflict, is_shift_reduce: bool) -> bool {
        let is_right = |m: &Matches| if is_shift_reduce { m.shift_reduce } else { m.reduce_reduce };
        let mut of_rules = conflict.rules.iter().map(|rule| self.rules.get(rule).map(is_right));
        match &self.whole {
            Some(whole) if is_right(whole) => of_rules.all(|is_right| is_right != Some(false)),
            _ => of_rules.all(|is_right| is_right == Some(true)),
        }
    }
}

pub fn check(grammar: &Grammar, table: &Table) -> Comparison {
    let mut comparison =
        Comparison { mismatches: Vec::new(), whole: None, rules: SortedMap::new() };
    comparison.whole =
        compare(&grammar.settings.expect, table.conflict_counts(), "", &mut comparison.mismatches);
    let found = counts_by_rule(table);
    for (rule, Rule { expect, .. }) in grammar.rules.enumerate() {
        if expect.shift_reduce.is_none() && expect.reduce_reduce.is_none() {
            continue;
        }
        let subject = format!(" for `{}`", grammar.show_rule(rule));
        let found = found.get(&rule).copied().unwrap_or_default();
        if let Some(matches) = compare(expect, found, &subject, &mut comparison.mismatches) {
            comparison.rules.insert(rule, matches);
        }
    }
    let open: ConflictCounts = comparison.open(table);
    if comparison.whole.is_none() && open != ConflictCounts::default() {
        comparison.mismatches.insert(0, summary(open, table.conflict_counts()));
    }
    comparison
}

/// Each kind's noun and directive.
const KINDS: [(&str, &str); 2] =
    [("shift/reduce conflict", "%expect"), ("reduce/reduce conflict", "%expect-rr")];

fn by_kind(counts: ConflictCounts) -> [usize; 2] {
    [counts.shift_reduce, counts.reduce_reduce]
}

fn summary(open: ConflictCounts, total: ConflictCounts) -> Diagnostic {
    let (mut counts, mut directives): (Vec<String>, Vec<String>) = (Vec::new(), Vec::new());
    for (kind, (noun, directive)) in KINDS.iter().enumerate() {
        let (open, total): (usize, usize) = (by_kind(open)[kind], by_kind(total)[kind]);
        counts.extend((open > 0).then(|| plural(open, noun)));
        directives.extend((total > 0).then(|| format!("`{directive} {total}`")));
    }
    let message = format!("the grammar has {}", counts.join(" and "));
    Diagnostic::new(Problem::ExpectedConflicts, Severity::Blocker, message).help(format!(
        "to accept yacc's choice, which is the shift or else the earlier rule, declare {}",
        directives.join(" and ")
    ))
}

/// `None` if nothing is expected.
fn compare(
    expect: &Expect,
    found: ConflictCounts,
    subject: &str,
    mismatches: &mut Vec<Diagnostic>,
) -> Option<Matches> {
    let either = expect.shift_reduce.as_ref().or(expect.reduce_reduce.as_ref())?;
    let mut is_right: [bool; 2] = [true; 2];
    for (kind, (noun, directive)) in KINDS.iter().enumerate() {
        let stated = [&expect.shift_reduce, &expect.reduce_reduce][kind];
        let count: usize = by_kind(found)[kind];
        let expected: usize = stated.as_ref().map_or(0, |stated| stated.value);
        is_right[kind] = count == expected;
        if count != expected {
            let message = format!("expected {}{subject}, found {count}", plural(expected, noun));
            let span = stated.as_ref().unwrap_or(either).span;
            let help = format!("if that is intended, declare `{directive} {count}`");
            mismatches
                .push(Diagnostic::blocker(Problem::ExpectedConflicts, span, message).help(help));
        }
    }
    Some(Matches { shift_reduce: is_right[0], reduce_reduce: is_right[1] })
}

/// A rule counts the conflicts in which it would be reduced, once for each action that it competes with.
fn counts_by_rule(table: &Table) -> SortedMap<RuleId, ConflictCounts> {
    let mut counts: SortedMap<RuleId, ConflictCounts> = SortedMap::new();
    for (_, conflict) in table.conflicts() {
        for &rule in &conflict.rules {
            let count = counts.or_default(rule);
            count.shift_reduce += usize::from(conflict.has_shift);
            count.reduce_reduce += conflict.rules.len() - 1;
        }
    }
    counts
}

//! Resolves one state's conflicts as yacc does: by precedence, then for the shift, then for the
//! earlier rule.

use super::{Conflict, Decision, Row};
use crate::base::sorted::Sort;
use crate::grammar::{Grammar, TerminalSet};
use crate::lr::automaton::{Choice, State, by_precedence};

/// Takes the losing actions out of `state`.
pub fn resolve(grammar: &Grammar, state: &mut State) -> Row {
    let mut row = Row::default();
    if state.reductions.is_empty() {
        return row;
    }
    let is_consistent = state.reductions.len() == 1 && state.shifts.is_empty() && !state.accepts;
    if is_consistent {
        return Row { default: Some(state.reductions[0].rule), is_forced: true, ..row };
    }
    let mut shifted = state.shifted(grammar);
    apply_precedence(grammar, state, &mut shifted, &mut row);
    settle_the_rest(grammar, state, &shifted, &mut row);

    // Where `error` can be shifted, a default reduction would leave the state before recovery.
    let recovers = grammar.error.is_some_and(|error| shifted.contains(error));
    let (mut live, mut most) = (0, 0);
    for reduction in &state.reductions {
        let count: usize = reduction.lookahead.len();
        live += usize::from(count > 0);
        if count > most && !recovers && !grammar.settings.few_default_reductions {
            (row.default, most) = (Some(reduction.rule), count);
        }
    }
    row.is_forced =
        row.default.is_some() && shifted.is_empty() && row.errors.is_empty() && live == 1;
    row
}

fn apply_precedence(
    grammar: &Grammar,
    state: &mut State,
    shifted: &mut TerminalSet,
    row: &mut Row,
) {
    for reduction in &mut state.reductions {
        for terminal in reduction.lookahead.intersection(shifted).iter() {
            let Some(choice) = by_precedence(grammar, reduction.rule, terminal) else { continue };
            row.decisions.push(Decision { terminal, rule: reduction.rule, choice });
            if choice != Choice::Shift {
                shifted.remove(terminal);
            }
            if choice != Choice::Reduce {
                reduction.lookahead.remove(terminal);
            }
            if choice == Choice::Error {
                row.errors.push(terminal);
            }
        }
    }
    if !row.decisions.is_empty() {
        row.errors.order();
        state.accepts &= shifted.contains(grammar.end);
        state.shifts.retain(|&(terminal, _)| shifted.contains(terminal));
    }
}

fn settle_the_rest(grammar: &Grammar, state: &mut State, shifted: &TerminalSet, row: &mut Row) {
    for terminal in state.contested(grammar, shifted).iter() {
        let mut conflict =
            Conflict { terminal, has_shift: shifted.contains(terminal), rules: Vec::new() };
        for reduction in state.reductions.iter_mut().filter(|r| r.lookahead.contains(terminal)) {
            if conflict.has_shift || !conflict.rules.is_empty() {
                reduction.lookahead.remove(terminal);
            }
            conflict.rules.push(reduction.rule);
        }
        row.conflicts.push(conflict);
    }
    for reduction in &mut state.reductions {
        for &terminal in &row.errors {
            reduction.lookahead.remove(terminal);
        }
    }
    if state.accepts {
        state.shifts.retain(|&(terminal, _)| terminal != grammar.end);
    }
}

//! The report as text: rules, FIRST and FOLLOW, and each state with its items and actions.

use super::{columns, row, short_name, short_names, show_item, show_reduction};
use crate::grammar::{Grammar, Nonterminal, Origin, RuleId, Symbol, Terminal};
use crate::lr::automaton::Choice;
use crate::lr::automaton::{Item, State, StateId};
use crate::lr::table::{Conflict, Decision, Move, Table};
use crate::plan::Plan;

/// A closure with more items is given by its nonterminals.
const MOST_CLOSURE_ITEMS: usize = 24;

pub fn text(plan: &Plan) -> String {
    let Plan { grammar, table, .. } = plan;
    let rules = grammar.rules.ids().map(|rule| row![rule.0, grammar.show_rule(rule)]);
    let mut sections: Vec<String> = vec![
        format!("Rules\n\n{}", columns("  ", &rules.collect::<Vec<_>>())),
        format!("FIRST and FOLLOW\n\n{}", sets(plan)),
    ];
    let in_conflict = table.rows.enumerate().filter(|(_, row)| !row.conflicts.is_empty());
    let in_conflict: Vec<String> = in_conflict.map(|(id, _)| id.0.to_string()).collect();
    if !in_conflict.is_empty() {
        sections.push(format!("States with conflicts: {}\n", in_conflict.join(" ")));
    }
    for (id, state) in table.states.enumerate() {
        sections.push(format!("State {}\n\n{}", id.0, columns("  ", &items(grammar, state))));
        let parts: [Vec<Vec<String>>; 2] =
            [actions(grammar, table, id), resolutions(grammar, table, id)];
        sections
            .extend(parts.iter().filter(|rows| !rows.is_empty()).map(|rows| columns("  ", rows)));
    }
    sections.join("\n")
}

fn sets(plan: &Plan) -> String {
    let Plan { grammar, analysis, .. } = plan;
    let follow = analysis.follow(grammar);
    let mut rows: Vec<Vec<String>> = Vec::new();
    for (id, info) in grammar.nonterminals.enumerate().filter(|(_, n)| n.origin != Origin::Accept) {
        let empty = if analysis.nullable[id] { "ε " } else { "" };
        let first: String = short_names(grammar, analysis.first[id].iter());
        rows.push(row![info.name, "FIRST", format!("{empty}{first}")]);
        rows.push(row!["", "FOLLOW", short_names(grammar, follow[id].iter())]);
    }
    columns("  ", &rows)
}

/// The nonterminals whose rules the closure adds. Each has a goto.
fn closure(state: &State) -> impl Iterator<Item = Nonterminal> {
    state.gotos.iter().map(|&(nonterminal, _)| nonterminal)
}

/// The kernel, and after `+` the closure. A complete item has the lookaheads that are left to it.
fn items(grammar: &Grammar, state: &State) -> Vec<Vec<String>> {
    let mut added: Vec<RuleId> =
        closure(state).flat_map(|id| &grammar.nonterminals[id].rules).copied().collect();
    added.sort();
    let is_abridged: bool = added.len() > MOST_CLOSURE_ITEMS;
    added.retain(|&rule| !is_abridged || grammar.rules[rule].right.is_empty());
    let kernel = state.kernel.iter().map(|&item| (" ", item));
    let all = kernel.chain(added.into_iter().map(|rule| ("+", Item { rule, dot: 0 })));
    let show = |(mark, item): (&str, Item)| {
        let reduction = state.reductions.iter().find(|reduction| reduction.rule == item.rule);
        let lookahead: Option<String> = reduction
            .filter(|_| item.next(grammar).is_none())
            .map(|reduction| format!("  [{}]", short_names(grammar, reduction.lookahead.iter())));
        row![format!("{mark} {}{}", show_item(grammar, item), lookahead.unwrap_or_default())]
    };
    let mut rows: Vec<Vec<String>> = all.map(show).collect();
    if is_abridged {
        let names: Vec<&str> = closure(state).map(|id| &*grammar.nonterminals[id].name).collect();
        rows.push(row![format!("+ every rule of {}", names.join(" "))]);
    }
    rows
}

fn actions(grammar: &Grammar, table: &Table, id: StateId) -> Vec<Vec<String>> {
    let mut cells: Vec<(Terminal, Move)> =
        table.entries(grammar, id, table.rows[id].default).collect();
    cells.sort_by_key(|&(terminal, _)| terminal);
    let mut rows: Vec<Vec<String>> = Vec::new();
    for (terminal, action) in cells {
        let action: String = match action {
            Move::Shift(target) => format!("shift {}", target.0),
            Move::Reduce(rule) => show_reduction(grammar, rule),
            Move::Accept => "accept".to_owned(),
            Move::Error => "error".to_owned(),
        };
        rows.push(row![short_name(grammar, Symbol::Terminal(terminal)), action]);
    }
    rows.extend(
        table.rows[id].default.map(|rule| row!["(default)", show_reduction(grammar, rule)]),
    );
    for &(nonterminal, target) in &table.states[id].gotos {
        rows.push(row![grammar.nonterminals[nonterminal].name, format!("go to {}", target.0)]);
    }
    rows
}

fn resolutions(grammar: &Grammar, table: &Table, id: StateId) -> Vec<Vec<String>> {
    let row = &table.rows[id];
    let decided = row.decisions.iter().map(|decision| by_precedence(grammar, decision));
    let defaulted = row.conflicts.iter().map(|conflict| by_default(grammar, conflict));
    decided.chain(defaulted).map(|line| vec![line]).collect()
}

fn by_precedence(grammar: &Grammar, &Decision { terminal, rule, choice }: &Decision) -> String {
    let token = &grammar.terminals[terminal];
    let of_rule = &grammar.terminals[grammar.rules[rule].precedence.unwrap_or(terminal)];
    let is_tie: bool = token.precedence.map(|p| p.level) == of_rule.precedence.map(|p| p.level);
    let outcome: String = match choice {
        Choice::Shift if is_tie => format!("shift, by %right {}", token.name),
        Choice::Reduce if is_tie => format!("reduce, by %left {}", token.name),
        Choice::Error => format!("error, by %nonassoc {}", token.name),
        Choice::Shift => format!("shift, as {} binds tighter than {}", token.name, of_rule.name),
        Choice::Reduce => format!("reduce, as {} binds tighter than {}", of_rule.name, token.name),
    };
    format!("resolved: shift {} or reduce {}: {outcome}", token.name, rule.0)
}

fn by_default(grammar: &Grammar, conflict: &Conflict) -> String {
    let reductions = conflict.rules.iter().map(|rule| format!("reduce {}", rule.0));
    let actions: Vec<String> =
        conflict.has_shift.then(|| "shift".to_owned()).into_iter().chain(reductions).collect();
    let reason = if conflict.has_shift { "a shift wins" } else { "the earlier rule wins" };
    let token: &str = short_name(grammar, Symbol::Terminal(conflict.terminal));
    format!("conflict on {token}: {}: {}, as {reason}", actions.join(" or "), actions[0])
}

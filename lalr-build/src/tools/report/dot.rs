//! The automaton for Graphviz. Gotos are dashed, and states with conflicts are red.

use super::{short_names, show_item};
use crate::grammar::{Grammar, Symbol};
use crate::lr::automaton::StateId;
use crate::lr::table::Table;

/// Lookaheads beyond these would make a node wider than a page.
const MOST_LOOKAHEADS: usize = 12;

pub fn dot(grammar: &Grammar, table: &Table) -> String {
    let mut lines: Vec<String> = [
        "digraph automaton {",
        "  rankdir=LR",
        "  node [shape=box, fontname=monospace]",
        "  edge [fontname=monospace]",
    ]
    .map(str::to_owned)
    .into();
    for (id, state) in table.states.enumerate() {
        lines.push(node(grammar, table, id));
        let gotos =
            state.gotos.iter().map(|&(on, to)| (Symbol::Nonterminal(on), to, ", style=dashed"));
        let shifts = state.shifts.iter().map(|&(on, to)| (Symbol::Terminal(on), to, ""));
        lines.extend(gotos.chain(shifts).map(|(symbol, target, style)| {
            let label: String = escape(grammar.name(symbol));
            format!("  {} -> {} [label=\"{label}\"{style}]", id.0, target.0)
        }));
    }
    lines.join("\n") + "\n}\n"
}

fn node(grammar: &Grammar, table: &Table, id: StateId) -> String {
    let state = &table.states[id];
    let mut lines: Vec<String> = vec![format!("State {}", id.0)];
    lines.extend(state.kernel.iter().map(|&item| show_item(grammar, item)));
    for reduction in state.reductions.iter().filter(|found| !found.lookahead.is_empty()) {
        let on: String = short_names(grammar, reduction.lookahead.iter().take(MOST_LOOKAHEADS));
        let more = if reduction.lookahead.len() > MOST_LOOKAHEADS { " …" } else { "" };
        lines.push(format!("reduce {} on {on}{more}", reduction.rule.0));
    }
    let label: String = lines.iter().map(|line| escape(line) + "\\l").collect();
    let accepts = if state.accepts { ", peripheries=2" } else { "" };
    let colour = if table.rows[id].conflicts.is_empty() { "" } else { ", color=red" };
    format!("  {} [label=\"{label}\"{accepts}{colour}]", id.0)
}

/// In a label, Graphviz reads backslashes and HTML's entities.
fn escape(text: &str) -> String {
    let text: String = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    text.replace(char::is_control, "\u{fffd}")
}

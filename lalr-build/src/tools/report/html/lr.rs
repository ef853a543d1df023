//! What the page knows of an LR parser: its states, its packed table and its conflicts.

use serde_json::{Value, json};

use super::data::{self, Lists, number};
use crate::base::options::Layout;
use crate::explain::{self, Explanation, NodeKind, ParserAction, Reading};
use crate::grammar::{Grammar, Symbol};
use crate::lr::automaton::StateId;
use crate::lr::pack::{self, Observed, Packed, Rows};
use crate::lr::table::{Table, weakest_method};
use crate::plan::Plan;
use crate::tools::report::{choice_name, lexer_bytes};

pub fn parser(plan: &Plan, packed: &Packed, lists: &mut Lists) -> Value {
    let Plan { grammar, analysis, .. } = plan;
    let table: &Table = &plan.table;
    let counts = table.conflict_counts();
    let explanations: Vec<Explanation> =
        explain::all(plan.source, grammar, analysis, table, plan.algorithm());
    let conflicts = explain::groups(&explanations).into_iter().flatten();
    json!({
        "states": Value::from_iter(table.states.ids().map(|id| state(grammar, table, id, lists))),
        "shiftReduce": counts.shift_reduce,
        "reduceReduce": counts.reduce_reduce,
        "conflicts": Value::from_iter(conflicts.map(|found| conflict(grammar, found))),
        "weakest": weakest_method(grammar, analysis).map(|method| method.name()),
        "stackBound": plan.stack_bound,
        "layout": plan.layout().name(),
        "arrays": data::arrays(&packed.arrays()),
        "format": format(packed),
        "sizes": sizes(grammar, table),
        "lexerBytes": plan.lexer.as_ref().map(lexer_bytes),
    })
}

fn state(grammar: &Grammar, table: &Table, id: StateId, lists: &mut Lists) -> Value {
    let (state, row) = (&table.states[id], &table.rows[id]);
    let kernel = state.kernel.iter().map(|item| json!([item.rule.0, item.dot]));
    let gotos =
        state.gotos.iter().map(|&(on, to)| [number(grammar, Symbol::Nonterminal(on)), to.0]);
    let reductions =
        state.reductions.iter().map(|r| json!([r.rule.0, lists.add_set(&r.lookahead)]));
    let reductions = Value::from_iter(reductions);
    let conflicts = row.conflicts.iter().map(|conflict| {
        json!([conflict.terminal.0, Vec::from_iter(conflict.rules.iter().map(|rule| rule.0))])
    });
    let decisions = row.decisions.iter().map(|decision| {
        json!([decision.terminal.0, decision.rule.0, choice_name(decision.choice)])
    });
    json!({
        "kernel": Value::from_iter(kernel),
        "shifts": lists.add(state.shifts.iter().flat_map(|&(on, to)| [on.0, to.0])),
        "gotos": lists.add(gotos.flatten()),
        "reductions": reductions,
        "accepts": state.accepts,
        "default": row.default.map(|rule| rule.0),
        "errors": lists.add(row.errors.iter().map(|terminal| terminal.0)),
        "conflicts": Value::from_iter(conflicts),
        "decisions": Value::from_iter(decisions),
    })
}

fn conflict(grammar: &Grammar, found: &Explanation) -> Value {
    json!({
        "state": found.state.0,
        "terminal": found.terminal.0,
        "group": found.group,
        "headline": found.headline(grammar),
        "finding": found.finding(grammar),
        "remedy": found.remedy(),
        "readings": found.readings.each_ref().map(|one| reading(grammar, one)),
    })
}

fn reading(grammar: &Grammar, reading: &Reading) -> Value {
    let nonterminal = |id| number(grammar, Symbol::Nonterminal(id));
    let nodes = reading.tree.nodes.iter().map(|node| match node.kind {
        NodeKind::Rule(rule) => json!([node.depth, "rule", nonterminal(grammar.rules[rule].left)]),
        NodeKind::Empty(id) => json!([node.depth, "rule", nonterminal(id)]),
        NodeKind::Leaf(symbol) => json!([node.depth, "leaf", number(grammar, symbol)]),
        NodeKind::Dot => json!([node.depth, "dot"]),
    });
    let (rule, dot) = match reading.action {
        ParserAction::Shift(item) => (item.rule, Some(item.dot)),
        ParserAction::Reduce(rule) => (rule, None),
    };
    let sentence: Option<Value> = reading.sentence.as_ref().map(|sentence| {
        let terminals: Vec<u32> =
            Vec::from_iter(sentence.terminals.iter().map(|terminal| terminal.0));
        json!({ "terminals": terminals, "dot": sentence.dot })
    });
    json!({ "rule": rule.0, "shiftAt": dot, "tree": Value::from_iter(nodes), "sentence": sentence })
}

/// What it takes, beside the arrays, to say what an entry means.
fn format(packed: &Packed) -> Value {
    let Packed::Compact(compact) = packed else { return Value::Null };
    json!({
        "firstChild": match &compact.rows {
            Rows::Linear(rows) => rows.first_child,
            Rows::Displaced(_) => 0,
        },
        "firstColumn": match &compact.rows {
            Rows::Linear(_) => 0,
            Rows::Displaced(rows) => rows.first_column,
        },
        "firstNonterminal": compact.numbering.first_nonterminal,
        "nonterminalsInRows": compact.numbering.nonterminals_in_rows,
        "firstDefault": compact.numbering.first_default,
        "firstForced": compact.numbering.first_forced,
        "firstReduce": compact.numbering.first_reduce,
        "accept": compact.numbering.accept,
        "rules": Vec::from_iter(compact.rules.iter().map(|rule| rule.0)),
    })
}

/// The bytes of the textbook's matrix, and of each layout.
fn sizes(grammar: &Grammar, table: &Table) -> Value {
    let symbols: usize =
        grammar.terminals.len() + grammar.nonterminals.len() - grammar.starts.len();
    let cell: usize = pack::width(table.states.len() + grammar.rules.len());
    let layouts = Layout::NAMES.into_iter().map(|(name, layout)| {
        json!([name, Packed::new(grammar, table, layout, Observed::Actions).bytes()])
    });
    [json!(["full matrix", table.states.len() * symbols * cell])]
        .into_iter()
        .chain(layouts)
        .collect()
}

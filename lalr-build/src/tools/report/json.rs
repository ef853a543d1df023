//! The grammar, its sets and its table as JSON. Symbols go by name, and rules and states by number.

use serde_json::{Map, Value, json};

use super::choice_name;
use crate::grammar::{Grammar, Origin, Terminal};
use crate::ll::Predictive;
use crate::lr::automaton::StateId;
use crate::lr::table::{Move, Table};
use crate::plan::Plan;

pub fn json(plan: &Plan) -> String {
    // A large table would take gigabytes as one `Value`.
    let states = plan.table.states.ids().map(|id| state(&plan.grammar, &plan.table, id));
    let states: Vec<String> = states.map(|state| state.to_string()).collect();
    let mut text: String = grammar(plan).to_string();
    text.pop();
    format!("{text},\"states\":[\n{}\n]}}\n", states.join(",\n"))
}

pub fn ll_json(plan: &Plan, parser: &Predictive) -> String {
    let mut all: Value = grammar(plan);
    all["goals"] = super::ll::json(&plan.grammar, parser);
    format!("{all}\n")
}

fn names(grammar: &Grammar, terminals: impl Iterator<Item = Terminal>) -> Value {
    terminals.map(|terminal| grammar.terminals[terminal].name.as_str()).collect()
}

/// What does not depend on the method.
fn grammar(plan: &Plan) -> Value {
    let Plan { grammar, analysis, source, .. } = plan;
    let follow = analysis.follow(grammar);
    let written =
        grammar.nonterminals.enumerate().filter(|(_, info)| info.origin != Origin::Accept);
    let nonterminals = written.map(|(id, info)| {
        json!({
            "name": info.name,
            "nullable": analysis.nullable[id],
            "first": names(grammar, analysis.first[id].iter()),
            "follow": names(grammar, follow[id].iter()),
        })
    });
    let rules = grammar.rules.iter().map(|rule| {
        json!({
            "left": grammar.nonterminals[rule.left].name,
            "right": rule.right.iter().map(|&symbol| grammar.name(symbol)).collect::<Value>(),
            "line": source.line(rule.span.start),
        })
    });
    let starts =
        grammar.starts.iter().map(|start| grammar.nonterminals[start.symbol].name.as_str());
    json!({
        "file": source.name,
        "algorithm": plan.algorithm().name(),
        "starts": starts.collect::<Value>(),
        "terminals": names(grammar, grammar.terminals.ids()),
        "nonterminals": nonterminals.collect::<Value>(),
        "rules": rules.collect::<Value>(),
    })
}

fn state(grammar: &Grammar, table: &Table, id: StateId) -> Value {
    let (state, row) = (&table.states[id], &table.rows[id]);
    let name = |terminal: Terminal| grammar.terminals[terminal].name.clone();
    let items = state.kernel.iter().map(|item| json!({ "rule": item.rule.0, "dot": item.dot }));
    let actions = table.entries(grammar, id, None).map(|(terminal, action)| {
        let action: String = match action {
            Move::Shift(target) => format!("s{}", target.0),
            Move::Reduce(rule) => format!("r{}", rule.0),
            Move::Accept => "accept".to_owned(),
            Move::Error => "error".to_owned(),
        };
        (name(terminal), action.into())
    });
    let gotos =
        state.gotos.iter().map(|&(on, to)| (grammar.nonterminals[on].name.clone(), to.0.into()));
    let resolved = row.decisions.iter().map(|decision| {
        let choice: &str = choice_name(decision.choice);
        json!({ "token": name(decision.terminal), "rule": decision.rule.0, "choice": choice })
    });
    let conflicts = row.conflicts.iter().map(|conflict| {
        let rules: Value = conflict.rules.iter().map(|rule| rule.0).collect();
        json!({ "token": name(conflict.terminal), "shift": conflict.has_shift, "rules": rules })
    });
    json!({
        "items": items.collect::<Value>(),
        "actions": actions.collect::<Map<String, Value>>(),
        "default": row.default.map(|rule| rule.0),
        "gotos": gotos.collect::<Map<String, Value>>(),
        "resolved": resolved.collect::<Value>(),
        "conflicts": conflicts.collect::<Value>(),
    })
}

//! The grammar, its sets and its table.

use super::schema::{self, SymbolOrAction};
use super::{to_string, token, tokens};
use crate::grammar::{Grammar, Origin};
use crate::ll::{Item, Predictive, Production};
use crate::lr::automaton::StateId;
use crate::lr::table::{Move, Table};
use crate::plan::{Method, Plan};
use crate::tools::report::{choice_name, ll};

pub fn report(plan: &Plan) -> String {
    let Plan { grammar, table, .. } = plan;
    match &plan.method {
        Method::Lr(_) => {
            // Each state gets a line, and only one at a time is held as a value.
            let frame = to_string(&schema::Report { states: Some(Vec::new()), ..common(plan) });
            let (opening, closing) = frame.split_at(frame.len() - "]}".len());
            let states = table.states.ids().map(|id| to_string(&state(grammar, table, id)));
            format!("{opening}\n{}\n{closing}\n", states.collect::<Vec<_>>().join(",\n"))
        }
        Method::Ll1(parser) | Method::Descent(parser, _) => {
            let goals = Some(goals(grammar, parser));
            to_string(&schema::Report { goals, ..common(plan) }) + "\n"
        }
    }
}

/// What does not depend on the method.
fn common<'a>(plan: &'a Plan) -> schema::Report<'a> {
    let Plan { grammar, analysis, source, .. } = plan;
    let follow = analysis.follow(grammar);
    let written =
        grammar.nonterminals.enumerate().filter(|(_, info)| info.origin != Origin::Accept);
    let nonterminals = written.map(|(id, info)| schema::Nonterminal {
        first: tokens(grammar, analysis.first[id].iter()),
        follow: tokens(grammar, follow[id].iter()),
        name: &info.name,
        nullable: analysis.nullable[id],
    });
    let rules = grammar.rules.iter().map(|rule| schema::Rule {
        left: &grammar.nonterminals[rule.left].name,
        line: source.line(rule.span.start),
        right: rule.right.iter().map(|&symbol| grammar.name(symbol)).collect(),
    });
    let starts =
        grammar.starts.iter().map(|start| grammar.nonterminals[start.symbol].name.as_str());
    schema::Report {
        algorithm: plan.algorithm().name(),
        file: &source.name,
        goals: None,
        nonterminals: nonterminals.collect(),
        rules: rules.collect(),
        starts: starts.collect(),
        terminals: tokens(grammar, grammar.terminals.ids()),
        states: None,
    }
}

fn state<'a>(grammar: &'a Grammar, table: &Table, id: StateId) -> schema::State<'a> {
    let (state, row) = (&table.states[id], &table.rows[id]);
    let actions = table.entries(grammar, id, None).map(|(terminal, action)| {
        let action = match action {
            Move::Shift(target) => format!("s{}", target.0),
            Move::Reduce(rule) => format!("r{}", rule.0),
            Move::Accept => "accept".to_owned(),
            Move::Error => "error".to_owned(),
        };
        (token(grammar, terminal), action)
    });
    let conflicts = row.conflicts.iter().map(|conflict| schema::Conflict {
        rules: conflict.rules.iter().map(|rule| rule.0).collect(),
        shift: conflict.has_shift,
        token: token(grammar, conflict.terminal),
    });
    let gotos = state.gotos.iter().map(|&(on, to)| (grammar.nonterminals[on].name.as_str(), to.0));
    let items = state.kernel.iter().map(|item| schema::Item { dot: item.dot, rule: item.rule.0 });
    let resolved = row.decisions.iter().map(|decision| schema::Decision {
        choice: choice_name(decision.choice),
        rule: decision.rule.0,
        token: token(grammar, decision.terminal),
    });
    schema::State {
        actions: actions.collect(),
        conflicts: conflicts.collect(),
        default: row.default.map(|rule| rule.0),
        gotos: gotos.collect(),
        items: items.collect(),
        resolved: resolved.collect(),
    }
}

fn goals<'a>(grammar: &'a Grammar, parser: &'a Predictive) -> Vec<schema::Goal<'a>> {
    let (Predictive { rewritten, sets, .. }, numbers) = (parser, ll::numbers(parser));
    let item = |&item: &Item| match item {
        Item::Marker(rule) => SymbolOrAction::Action { rule: rule.0 },
        _ => SymbolOrAction::Symbol(rewritten.show_item(grammar, item)),
    };
    let goals = rewritten.goals.enumerate().map(|(goal, info)| {
        let productions =
            info.productions.iter().enumerate().map(|(alternative, right)| schema::Production {
                number: numbers[&Production { goal, alternative }],
                right: right.iter().map(item).collect(),
            });
        let row = ll::cells(parser, &numbers, goal)
            .map(|(on, productions)| schema::Cell { productions, token: token(grammar, on) });
        schema::Goal {
            first: tokens(grammar, sets.first[goal].iter()),
            follow: tokens(grammar, sets.follow[goal].iter()),
            name: &info.name,
            nullable: sets.nullable[goal],
            productions: productions.collect(),
            row: row.collect(),
        }
    });
    goals.collect()
}

//! What the page knows of a top-down parser: the rewritten grammar, its table and its clashes.

use serde_json::{Value, json};

use super::data::{self, Lists, number};
use crate::grammar::{Grammar, Symbol};
use crate::ll::{Clash, Explainer, Goal, Item, Predictive};
use crate::plan::Plan;

/// Finding an example is a search of the whole grammar, so only this many get one.
const MOST_EXPLAINED: usize = 50;

pub fn parser(plan: &Plan, parser: &Predictive, lists: &mut Lists) -> Value {
    let (grammar, Predictive { rewritten, program, .. }) = (&plan.grammar, parser);
    let positions = program.productions.iter().map(|(position, production)| {
        (position.to_string(), json!([production.goal.0, production.alternative]))
    });
    let mut positions: Vec<(String, Value)> = positions.collect();
    positions.sort_by(|one, other| one.0.cmp(&other.0));
    json!({
        "goals": Value::from_iter(rewritten.goals.ids().map(|id| goal(grammar, parser, id, lists))),
        "starts": Vec::from_iter(rewritten.starts.iter().map(|start| start.0)),
        "conflicts": clashes(grammar, parser),
        "loops": plan.loops,
        "stackBound": plan.stack_bound,
        "arrays": data::arrays(&program.arrays()),
        "packedGoals": Vec::from_iter(program.goals.iter().map(|goal| goal.0)),
        "positions": Value::from_iter(positions),
    })
}

/// Those between the same productions are a group, of which the first is explained.
fn clashes(grammar: &Grammar, parser: &Predictive) -> Vec<Value> {
    let explainer = Explainer::new(grammar, &parser.rewritten, &parser.sets, &[]);
    let mut sorted: Vec<&Clash> = parser.clashes.iter().collect();
    sorted.sort_by_key(|clash| (clash.goal, &clash.alternatives));
    let is_alike = |a: &&Clash, b: &&Clash| (a.goal, &a.alternatives) == (b.goal, &b.alternatives);
    let mut clashes = Vec::new();
    for (group, members) in sorted.chunk_by(is_alike).enumerate() {
        let mut explained = (group < MOST_EXPLAINED).then(|| explainer.explain(&members[..1]));
        clashes.extend(members.iter().map(|clash| {
            let (notes, remedy) = explained.take().map(|found| (found.notes, found.help)).unzip();
            let (goal, terminal) = (clash.goal.0, clash.terminal.0);
            json!({
                "goal": goal, "terminal": terminal, "group": group, "notes": notes, "remedy": remedy,
            })
        }));
    }
    clashes
}

fn goal(grammar: &Grammar, parser: &Predictive, id: Goal, lists: &mut Lists) -> Value {
    let (info, sets) = (&parser.rewritten.goals[id], &parser.sets);
    let item = |&item: &Item| match item {
        Item::Terminal(terminal) => json!({ "symbol": terminal.0 }),
        Item::Goal(goal) => json!({ "goal": goal.0 }),
        Item::Marker(rule) => json!({ "rule": rule.0 }),
    };
    let rights = info.productions.iter().map(|right| Value::from_iter(right.iter().map(item)));
    let row = parser.row(id).into_iter().map(|(terminal, cell)| json!([terminal.0, cell]));
    let empty: Option<usize> = info.productions.iter().position(|right| sets.first_of(right).1);
    json!({
        "name": info.name,
        "gives": number(grammar, Symbol::Nonterminal(info.gives)),
        "nullable": sets.nullable[id],
        "first": lists.add_set(&sets.first[id]),
        "follow": lists.add_set(&sets.follow[id]),
        "rights": Value::from_iter(rights),
        "row": Value::from_iter(row),
        "default": empty.or((info.productions.len() == 1).then_some(0)),
    })
}

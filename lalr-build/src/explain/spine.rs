//! The way from an item up to a start rule, such that a given terminal comes next: the shortest
//! lookahead-sensitive path of Isradisaikul and Myers, walked backwards.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::hash::Hash;

use super::budget::Budget;
use super::context::Context;
use super::shortest::Cost;
use crate::automaton::{Item, StateId};
use crate::grammar::Terminal;
use crate::lean::CollectVec;

/// The states on the parser's stack, from a start state on.
pub type Stack = Vec<StateId>;

/// An item at a state, or at a position in a stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place<At> {
    at: At,
    item: Item,
    /// What must come next, as long as no rule on the way has supplied it.
    needed: Option<Terminal>,
}

/// A short stack that ends in one of `states`, and on which `needed` can follow `item`'s rule.
pub fn stack(
    context: &Context,
    states: &[StateId],
    item: Item,
    needed: Option<Terminal>,
    budget: &mut Budget,
) -> Option<Stack> {
    if needed.is_some_and(|terminal| !context.follow[context.left(item)].contains(terminal)) {
        return None;
    }
    // Costs are detours from the cheapest approach, which makes this an A* search.
    let approach = |state: StateId| context.approach[state].0;
    let origins = states.iter().map(|&at| (approach(at), Place { at, item, needed }));
    let steps = |place: Place<StateId>, steps: &mut Vec<(Cost, Place<StateId>)>| {
        if place.item.dot == 0 {
            return climbs(context, place, place.at, steps);
        }
        let (item, entry) = (place.item.retreated(), context.entry_cost(place.at));
        for &at in &context.predecessors[place.at] {
            steps.push((approach(at) + entry - approach(place.at), Place { at, item, ..place }));
        }
    };
    let path = cheapest_path(origins.collect_vec(), steps, |place| place.needed.is_none(), budget)?;
    let mut stack = vec![path[0].at];
    stack.extend(path.windows(2).filter(|step| step[0].item.dot > 0).map(|step| step[1].at));
    while let Some(earlier) = context.approach[stack[stack.len() - 1]].1 {
        budget.spend(1)?;
        stack.push(earlier);
    }
    stack.reverse();
    Some(stack)
}

/// The items that hold `item` within one another, out to a start rule, when it is atop `stack`.
pub fn spine(
    context: &Context,
    stack: &[StateId],
    item: Item,
    needed: Option<Terminal>,
    budget: &mut Budget,
) -> Option<Vec<Item>> {
    let rule_start = |at: usize, item: Item| (at - item.dot as usize, Item { dot: 0, ..item });
    let steps = |place: Place<usize>, steps: &mut Vec<(Cost, Place<usize>)>| match place.item.dot {
        0 => climbs(context, place, stack[place.at], steps),
        _ => {
            let (at, item) = rule_start(place.at, place.item);
            steps.push((0, Place { at, item, ..place }));
        }
    };
    let is_goal = |place: Place<usize>| {
        place.needed.is_none() && context.grammar.is_start_rule(place.item.rule)
    };
    let origin = Place { at: stack.len() - 1, item, needed };
    let path = cheapest_path(vec![(0, origin)], steps, is_goal, budget)?;
    Some(
        path.windows(2).filter(|step| step[0].item.dot == 0).map(|step| step[1].item).collect_vec(),
    )
}

/// The steps from the start of a rule to the items that wait for it.
fn climbs<At: Copy>(
    context: &Context,
    place: Place<At>,
    state: StateId,
    steps: &mut Vec<(Cost, Place<At>)>,
) {
    for item in context.parents(state, context.left(place.item)) {
        let after = item.advanced();
        let needed = match place.needed.map(|next| context.begins(context.rest(after), next)) {
            Some(Some(false)) => continue,
            Some(None) => place.needed,
            Some(Some(true)) | None => None,
        };
        steps.push((context.shortest.price(item), Place { at: place.at, item, needed }));
    }
}

/// Dijkstra's algorithm.
fn cheapest_path<Node: Copy + Ord + Hash>(
    origins: Vec<(Cost, Node)>,
    steps_from: impl Fn(Node, &mut Vec<(Cost, Node)>),
    is_goal: impl Fn(Node) -> bool,
    budget: &mut Budget,
) -> Option<Vec<Node>> {
    budget.spend(origins.len())?;
    let mut pending: BinaryHeap<Reverse<(Cost, Node, Option<Node>)>> =
        origins.into_iter().map(|(cost, node)| Reverse((cost, node, None))).collect();
    let mut reached_from: HashMap<Node, Option<Node>> = HashMap::new();
    let mut steps = Vec::new();
    while let Some(Reverse((cost, node, from))) = pending.pop() {
        if reached_from.contains_key(&node) {
            continue;
        }
        reached_from.insert(node, from);
        if is_goal(node) {
            let mut path: Vec<Node> =
                std::iter::successors(Some(node), |later| reached_from[later]).collect_vec();
            path.reverse();
            return Some(path);
        }
        steps_from(node, &mut steps);
        budget.spend(1 + steps.len())?;
        pending
            .extend(steps.drain(..).map(|(more, next)| Reverse((cost + more, next, Some(node)))));
    }
    None
}

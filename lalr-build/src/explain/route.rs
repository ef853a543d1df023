//! The way from an item up to a start rule, such that a given terminal comes next: the shortest
//! lookahead-sensitive path of Isradisaikul and Myers, walked backwards.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use super::context::Context;
use super::shortest::Cost;
use super::steps::StepsLeft;
use crate::base::index::Id;
use crate::grammar::Terminal;
use crate::lr::automaton::{Item, StateId};

/// The states on the parser's stack, from a start state on.
pub type StateStack = Vec<StateId>;

/// An item at a position in a stack, or at the state with that index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct PlacedItem {
    at: usize,
    item: Item,
    /// What must come next, as long as no rule on the way has supplied it.
    needed: Option<Terminal>,
}

/// Where a search can go next, and at what cost.
type Steps = Vec<(Cost, PlacedItem)>;

/// A short stack that ends in one of `states`, and on which `needed` can follow `item`'s rule.
pub fn stack(
    context: &Context,
    states: &[StateId],
    item: Item,
    needed: Option<Terminal>,
    steps_left: &mut StepsLeft,
) -> Option<StateStack> {
    if needed.is_some_and(|terminal| !context.follow[context.left(item)].contains(terminal)) {
        return None;
    }
    // Costs are detours from the cheapest approach, which makes this an A* search.
    let approach = |state: StateId| context.approach[state].0;
    let origins =
        states.iter().map(|&at| (approach(at), PlacedItem { at: at.index(), item, needed }));
    let steps = |place: PlacedItem, steps: &mut Steps| {
        let state = StateId::new(place.at);
        if place.item.dot == 0 {
            return climbs(context, place, state, steps);
        }
        let (item, entry) = (place.item.retreated(), context.entry_cost(state));
        for &earlier in &context.predecessors[state] {
            let detour: Cost = approach(earlier) + entry - approach(state);
            steps.push((detour, PlacedItem { at: earlier.index(), item, ..place }));
        }
    };
    let path: Vec<PlacedItem> = cheapest_path(
        &origins.collect::<Vec<_>>(),
        &steps,
        &|place| place.needed.is_none(),
        steps_left,
    )?;
    let mut stack: StateStack = vec![StateId::new(path[0].at)];
    for step in path.windows(2) {
        if step[0].item.dot > 0 {
            stack.push(StateId::new(step[1].at));
        }
    }
    while let Some(earlier) = context.approach[stack[stack.len() - 1]].1 {
        steps_left.spend(1)?;
        stack.push(earlier);
    }
    stack.reverse();
    Some(stack)
}

/// The items that hold `item` within one another, out to a start rule, when it is atop `stack`.
pub fn route(
    context: &Context,
    stack: &[StateId],
    item: Item,
    needed: Option<Terminal>,
    steps_left: &mut StepsLeft,
) -> Option<Vec<Item>> {
    let rule_start = |at: usize, item: Item| (at - item.dot as usize, Item { dot: 0, ..item });
    let steps = |place: PlacedItem, steps: &mut Steps| match place.item.dot {
        0 => climbs(context, place, stack[place.at], steps),
        _ => {
            let (at, item) = rule_start(place.at, place.item);
            steps.push((0, PlacedItem { at, item, ..place }));
        }
    };
    let is_goal = |place: PlacedItem| {
        place.needed.is_none() && context.grammar.is_start_rule(place.item.rule)
    };
    let origin = PlacedItem { at: stack.len() - 1, item, needed };
    let path = cheapest_path(&[(0, origin)], &steps, &is_goal, steps_left)?;
    Some(path.windows(2).filter(|step| step[0].item.dot == 0).map(|step| step[1].item).collect())
}

/// The steps from the start of a rule to the items that wait for it.
fn climbs(context: &Context, place: PlacedItem, state: StateId, steps: &mut Steps) {
    for item in context.parents(state, context.left(place.item)) {
        let after = item.advanced();
        let needed = match place.needed.map(|next| context.begins(context.rest(after), next)) {
            Some(Some(false)) => continue,
            Some(None) => place.needed,
            Some(Some(true)) | None => None,
        };
        steps.push((context.shortest.price(item), PlacedItem { at: place.at, item, needed }));
    }
}

/// Dijkstra's algorithm.
fn cheapest_path(
    origins: &[(Cost, PlacedItem)],
    steps_from: &dyn Fn(PlacedItem, &mut Steps),
    is_goal: &dyn Fn(PlacedItem) -> bool,
    steps_left: &mut StepsLeft,
) -> Option<Vec<PlacedItem>> {
    steps_left.spend(origins.len())?;
    let mut pending: BinaryHeap<Reverse<(Cost, PlacedItem, Option<PlacedItem>)>> =
        BinaryHeap::new();
    for &(cost, origin) in origins {
        pending.push(Reverse((cost, origin, None)));
    }
    let mut reached_from: HashMap<PlacedItem, Option<PlacedItem>> = HashMap::new();
    let mut steps: Steps = Vec::new();
    while let Some(Reverse((cost, place, from))) = pending.pop() {
        if reached_from.contains_key(&place) {
            continue;
        }
        reached_from.insert(place, from);
        if is_goal(place) {
            let mut path: Vec<PlacedItem> = vec![place];
            while let Some(earlier) = reached_from[&path[path.len() - 1]] {
                path.push(earlier);
            }
            path.reverse();
            return Some(path);
        }
        steps.clear();
        steps_from(place, &mut steps);
        steps_left.spend(1 + steps.len())?;
        for &(more, next) in &steps {
            pending.push(Reverse((cost + more, next, Some(place))));
        }
    }
    None
}

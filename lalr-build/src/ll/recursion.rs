//! Removes left recursion by the left-corner transform of Rosenkrantz and Lewis, "Deterministic
//! Left Corner Parsing" (1970), applied only to the nonterminals that are left-recursive together.
//!
//! Each rule first gets its marker at its end. The transform keeps the strings of tokens and
//! markers that the grammar derives, so actions run in the order of an LR parser.

use super::goals::{Goal, GoalInfo, Item, Items, Rewritten};
use super::{GaveUp, Work};
use crate::base::digraph::{self, Relation};
use crate::base::index::{Id, IdVec};
use crate::base::sorted::Sort;
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol};

/// The goal for a whole nonterminal has that nonterminal's number.
fn whole(nonterminal: Nonterminal) -> Goal {
    Goal::new(nonterminal.index())
}

fn leader(grammar: &Grammar, rule: RuleId) -> Option<Nonterminal> {
    match grammar.rules[rule].right.first()? {
        Symbol::Nonterminal(first) => Some(*first),
        Symbol::Terminal(_) => None,
    }
}

/// The rule's symbols but for the first `skipped`, and its marker.
fn marked(grammar: &Grammar, rule: RuleId, skipped: usize) -> Items {
    let item = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(terminal) => Item::Terminal(terminal),
        Symbol::Nonterminal(inner) => match grammar.nonterminals[inner].rules[..] {
            // A mid-rule action, or a nonterminal that is no more than one.
            [only] if grammar.rules[only].right.is_empty() => Item::Marker(only),
            _ => Item::Goal(whole(inner)),
        },
    };
    let mut items: Items = grammar.rules[rule].right[skipped..].iter().map(item).collect();
    items.push(Item::Marker(rule));
    items
}

fn goal(takes: Option<Nonterminal>, gives: Nonterminal) -> GoalInfo {
    let takes = takes.into_iter().map(Symbol::Nonterminal).collect::<Vec<_>>();
    GoalInfo { name: String::new(), takes, gives, productions: Vec::new() }
}

/// Goals that no start symbol reaches are left without productions.
pub fn remove(grammar: &Grammar, work: &mut Work) -> Result<Rewritten, GaveUp> {
    let leaders: Relation<Nonterminal> = grammar
        .nonterminals
        .iter()
        .map(|info| info.rules.iter().filter_map(|&rule| leader(grammar, rule)).collect::<Vec<_>>())
        .collect();
    let mut families: Vec<Vec<Nonterminal>> = digraph::cycles(&leaders);
    let mut family_of: IdVec<Nonterminal, &[Nonterminal]> = IdVec::filled(leaders.len(), &[]);
    for family in &mut families {
        family.order();
        for &member in family.iter() {
            family_of[member] = family;
        }
    }

    let mut rewritten = Rewritten {
        goals: grammar.nonterminals.ids().map(|id| goal(None, id)).collect(),
        starts: grammar.starts.iter().map(|start| whole(start.symbol)).collect(),
    };
    let mut pending = rewritten.starts.clone();
    while let Some(next) = pending.pop() {
        let GoalInfo { gives, ref productions, .. } = rewritten.goals[next];
        if !productions.is_empty() {
            continue;
        }
        for (goal, right) in productions_for(grammar, &mut rewritten, gives, family_of[gives]) {
            work.spend(right.len() + 1)?;
            for item in &right {
                pending.extend(item.goal().filter(|called| called.index() < leaders.len()));
            }
            rewritten.goals[goal].productions.push(right);
        }
    }
    Ok(rewritten)
}

/// Adds, for each member of the sorted `family`, a goal that goes on from it to `wanted`. Returns
/// the productions of these goals and of `wanted`'s own.
fn productions_for(
    grammar: &Grammar,
    rewritten: &mut Rewritten,
    wanted: Nonterminal,
    family: &[Nonterminal],
) -> Vec<(Goal, Items)> {
    let rules = |member: Nonterminal| grammar.nonterminals[member].rules.iter().copied();
    let tails: Vec<Goal> = family
        .iter()
        .map(|&member| rewritten.goals.push(goal(Some(member), wanted)))
        .collect::<Vec<_>>();
    let tail = |member: Nonterminal| family.binary_search(&member).ok().map(|at| tails[at]);
    let Some(last) = tail(wanted) else {
        return rules(wanted).map(|rule| (whole(wanted), marked(grammar, rule, 0))).collect();
    };
    let mut productions = Vec::new();
    for (&member, &after) in family.iter().zip(&tails) {
        for rule in rules(member) {
            let before = leader(grammar, rule).and_then(tail);
            let mut right = marked(grammar, rule, usize::from(before.is_some()));
            right.push(Item::Goal(after));
            productions.push((before.unwrap_or(whole(wanted)), right));
        }
    }
    productions.push((last, Vec::new()));
    productions
}

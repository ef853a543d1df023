//! Names the usual causes of conflicts, and groups the conflicts that share one.

use super::tree::{NodeKind, Tree};
use super::{Cause, Explanation, ParserAction, Verdict};
use crate::base::options::Algorithm;
use crate::base::sorted::SortedMap;
use crate::grammar::{Grammar, Nonterminal, Origin, RuleId, Symbol, Terminal};

/// What the conflicts of a group have in common, besides their cause.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum GroupKey {
    /// The name of the method that does not have them.
    Method(&'static str),
    /// LALR(1) merges the contexts of these two.
    Merged(Nonterminal, Nonterminal),
    Terminal(Terminal),
    Nonterminal(Nonterminal),
    /// What a reduction makes, and the nonterminal that has two derivations, if one was found.
    Shift(Nonterminal, Option<Nonterminal>),
    /// What two reductions make.
    Pair(Nonterminal, Nonterminal),
}

/// Sets each explanation's cause and group. Those of one conflict stay together.
pub fn classify(grammar: &Grammar, explanations: &mut [Explanation]) {
    let mut groups: SortedMap<(Cause, GroupKey), usize> = SortedMap::new();
    for conflict in explanations.chunk_by_mut(|one, other| one.conflict() == other.conflict()) {
        let keys = conflict.iter_mut().map(|explanation| {
            let (cause, group_key) = cause_of(grammar, explanation);
            explanation.cause = cause;
            (explanation.rank_as_example(), (cause, group_key))
        });
        let Some((_, key)) = keys.min_by_key(|&(rank_as_example, _)| rank_as_example) else {
            continue;
        };
        let next = groups.iter().len();
        let group = *groups.or_insert(key, next);
        for explanation in conflict {
            explanation.group = group;
        }
    }
}

fn cause_of(grammar: &Grammar, explanation: &Explanation) -> (Cause, GroupKey) {
    let [first, second] = explanation.rules().map(|rule| grammar.rules[rule].left);
    if explanation.verdict == Verdict::Method(Algorithm::Ielr) {
        (Cause::Other, GroupKey::Merged(first, second))
    } else if let Verdict::Method(method) = explanation.verdict {
        (Cause::Other, GroupKey::Method(method.name()))
    } else if let Some(action) = mid_rule_action(grammar, explanation) {
        (Cause::MidRuleAction, GroupKey::Nonterminal(action))
    } else if let Some(operand) = operand(grammar, explanation) {
        (Cause::OperatorPrecedence, GroupKey::Nonterminal(operand))
    } else if dangling_rule(grammar, explanation).is_some() {
        (Cause::DanglingElse, GroupKey::Terminal(explanation.terminal))
    } else if let Some(list) = optional_list(grammar, explanation) {
        (Cause::OptionalList, GroupKey::Nonterminal(list))
    } else if explanation.is_shift_reduce() {
        let root = explanation.readings[0].tree.route()[0].0;
        let ambiguous = explanation.is_ambiguous().then_some(grammar.rules[root].left);
        (Cause::Other, GroupKey::Shift(second, ambiguous))
    } else {
        (Cause::Other, GroupKey::Pair(first, second))
    }
}

pub fn mid_rule_action(grammar: &Grammar, explanation: &Explanation) -> Option<Nonterminal> {
    let mut lefts = explanation.reduced().into_iter().map(|rule| grammar.rules[rule].left);
    lefts.find(|&left| grammar.nonterminals[left].origin == Origin::MidRule)
}

/// The nonterminal that stands between two operators, if one tree is the other rotated: the rule
/// that could end is outermost after the shift, and the left operand after the reduction.
pub fn operand(grammar: &Grammar, explanation: &Explanation) -> Option<Nonterminal> {
    let [shifted, reduced] = &explanation.readings;
    let (ParserAction::Shift(_), ParserAction::Reduce(rule)) = (shifted.action, reduced.action)
    else {
        return None;
    };
    let &[_, .., Symbol::Nonterminal(operand)] = grammar.rules[rule].right.as_slice() else {
        return None;
    };
    let outermost = |tree: &Tree| {
        tree.route().into_iter().find(|&(rule, _)| grammar.rules[rule].right.len() > 1)
    };
    let ((outer, at), (other, first)) = (outermost(&shifted.tree)?, outermost(&reduced.tree)?);
    let is_rotated = outer == rule && at + 1 == grammar.rules[rule].right.len() && first == 0;
    let is_list = grammar.rules[other].left != grammar.rules[rule].left
        && grammar.rules[other].right[0] != Symbol::Nonterminal(operand);
    (explanation.is_ambiguous() && is_rotated && !is_list).then_some(operand)
}

/// The rule that nests in itself, and may or may not have a tail that begins with the terminal.
pub fn dangling_rule(grammar: &Grammar, explanation: &Explanation) -> Option<RuleId> {
    let [shifted, reduced] = &explanation.readings;
    let (ParserAction::Shift(long), ParserAction::Reduce(short)) = (shifted.action, reduced.action)
    else {
        return None;
    };
    let route = reduced.tree.route();
    let (rule, head) = if grammar.rules[short].right.is_empty() {
        // The tail is a nonterminal of its own.
        let &(rule, at) = route.iter().rev().nth(1)?;
        let right = &grammar.rules[rule].right;
        let is_nested = route.iter().filter(|(outer, _)| *outer == rule).count() > 1;
        let is_tail = at + 1 == right.len() && long.dot == 0;
        (is_nested && is_tail).then_some((rule, &right[..at]))?
    } else {
        let head = &grammar.rules[long.rule].right[..long.dot as usize];
        let is_nested = route.iter().any(|&(outer, _)| outer == long.rule);
        (is_nested && head == grammar.rules[short].right).then_some((short, head))?
    };
    let has_bodies = match (head, long.rest(grammar)) {
        ([body @ Symbol::Nonterminal(_)], [_, .., other]) => body == other,
        ([_, .., Symbol::Nonterminal(_)], [_, _, ..]) => true,
        _ => false,
    };
    (explanation.is_ambiguous() && has_bodies).then_some(rule)
}

/// The list whose empty rule is one of the actions.
pub fn optional_list(grammar: &Grammar, explanation: &Explanation) -> Option<Nonterminal> {
    let rules_of = |nonterminal: Nonterminal| {
        grammar.nonterminals[nonterminal]
            .rules
            .iter()
            .map(|&rule| grammar.rules[rule].right.as_slice())
    };
    let is_list = |list: Nonterminal| {
        let own = Symbol::Nonterminal(list);
        rules_of(list).any(|right| right.first() == Some(&own) || right.last() == Some(&own))
    };
    let holds_list = |right: &[Symbol]| matches!(*right, [Symbol::Nonterminal(n)] if is_list(n));
    let empty = explanation
        .reduced()
        .into_iter()
        .map(|rule| &grammar.rules[rule])
        .filter(|r| r.right.is_empty());
    empty.map(|rule| rule.left).find(|&left| is_list(left) || rules_of(left).any(holds_list))
}

/// A rule that is a whole reading by itself, and the other reading's tree.
pub fn redundant_rule(explanation: &Explanation) -> Option<(RuleId, &Tree)> {
    let [one, other] = &explanation.readings;
    [(&other.tree, &one.tree), (&one.tree, &other.tree)].into_iter().find_map(|(short, long)| {
        let (root, children) = short.nodes.split_first()?;
        let NodeKind::Rule(rule) = root.kind else { return None };
        let is_one_step =
            children.iter().all(|node| matches!(node.kind, NodeKind::Leaf(_) | NodeKind::Dot));
        let is_spare = long.nodes.iter().all(|node| node.kind != root.kind);
        (explanation.is_ambiguous() && is_one_step && is_spare).then_some((rule, long))
    })
}

//! The edits that might remove a group of conflicts. `fix` tries them.

use super::edit::{EditedGrammar, Rank, with_right};
use super::precedence::{bind_to_nearest, prefer_shift, rank_operators};
use super::tree::{Node, NodeKind, Tree};
use super::words::{list, quoted};
use super::{Cause, Explanation, cause, reduced};
use crate::base::sorted::SortedSet;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Nonterminal, Origin, Rule, RuleId, Symbol};

/// How far a mid-rule action is moved, at most.
const FURTHEST_MOVE: usize = 4;

/// Makes an edit, and says what it does.
pub type Proposal<'a> = Box<dyn Fn(&mut EditedGrammar) -> Option<String> + 'a>;

/// The edits worth trying, best first.
pub fn proposals<'a>(grammar: &'a Grammar, group: &'a [&Explanation]) -> Vec<Proposal<'a>> {
    let mut all: Vec<Proposal> = Vec::new();
    match group[0].cause {
        Cause::OperatorPrecedence => {
            all.push(Box::new(|edit| rank_operators(edit, grammar, group)))
        }
        Cause::DanglingElse => all.push(Box::new(|edit| bind_to_nearest(edit, grammar, group))),
        Cause::MidRuleAction => {
            for distance in 1..=FURTHEST_MOVE {
                all.push(Box::new(move |edit| move_actions(edit, grammar, group, distance)));
            }
        }
        Cause::OptionalList | Cause::Other => {
            all.push(Box::new(|edit| remove_redundant(edit, grammar, group)));
            for goes_on in [false, true] {
                for targets in lefts(grammar, group, true) {
                    all.push(Box::new(move |edit| {
                        spell_out_empty(edit, grammar, &targets, goes_on)
                    }));
                }
            }
            for targets in lefts(grammar, group, false) {
                let copy = targets.clone();
                all.push(Box::new(move |edit| inline(edit, grammar, &copy)));
                all.push(Box::new(move |edit| write_out(edit, grammar, &targets)));
            }
        }
    }
    all
}

/// The edits that only choose a side, for when none of the `proposals` works.
pub fn last_resorts<'a>(grammar: &'a Grammar, group: &'a [&Explanation]) -> Vec<Proposal<'a>> {
    let mut all: Vec<Proposal> = Vec::new();
    for rank in [Rank::Lowest, Rank::Highest] {
        if group[0].is_shift_reduce() {
            all.push(Box::new(move |edit| prefer_shift(edit, grammar, group, rank)));
            continue;
        }
        // Precedence cannot choose between reductions, but one that is inlined becomes a shift.
        for rule in group[0].rules() {
            let winner = grammar.rules[rule].left;
            all.push(Box::new(move |edit| {
                edit.inline(winner)?;
                let rest = prefer_shift(edit, grammar, group, rank)?;
                Some(format!("inline {}, and {rest}", names(grammar, &[winner])))
            }));
        }
    }
    all
}

/// A group of reduce/reduce conflicts, and the shift/reduce conflicts that inlining one of its sides
/// would multiply, if there are any. One fix has to settle them all.
pub fn with_dependents<'a>(
    grammar: &Grammar,
    group: &[&'a Explanation],
    all: &'a [Explanation],
) -> Option<Vec<&'a Explanation>> {
    let shown = Some(group[0]).filter(|shown| !shown.is_shift_reduce())?;
    let sides = shown.rules().map(|rule| Symbol::Nonterminal(grammar.rules[rule].left));
    let dependents = all.iter().filter(|other| {
        let last = grammar.rules[other.rules()[1]].right.last();
        other.is_shift_reduce()
            && other.terminal == shown.terminal
            && last.is_some_and(|last| sides.contains(last))
    });
    Some(Vec::from_iter(group.iter().copied().chain(dependents)))
        .filter(|it| it.len() > group.len())
}

/// The left sides of the group's empty rules, or of its others: each alone, and then all together.
fn lefts(grammar: &Grammar, group: &[&Explanation], is_empty: bool) -> Vec<Vec<Nonterminal>> {
    let mut all: SortedSet<Nonterminal> = SortedSet::new();
    for &rule in reduced(group).iter() {
        if grammar.rules[rule].right.is_empty() == is_empty {
            all.insert(grammar.rules[rule].left);
        }
    }
    let mut choices: Vec<Vec<Nonterminal>> = all.iter().map(|&one| vec![one]).collect();
    if all.len() > 1 {
        choices.push(all.into_vec());
    }
    choices
}

/// Picks `rules` and their copies out of an edited grammar.
pub fn among(grammar: &Grammar, rules: &[RuleId]) -> impl Fn(&Rule) -> bool + use<> {
    let place = |rule: &Rule| (rule.left, rule.span);
    let places: SortedSet<_> = rules.iter().map(|&rule| place(&grammar.rules[rule])).collect();
    move |rule| places.contains(&place(rule))
}

fn move_actions(
    edit: &mut EditedGrammar,
    grammar: &Grammar,
    group: &[&Explanation],
    distance: usize,
) -> Option<String> {
    let mut actions: Vec<Symbol> = Vec::new();
    for &rule in reduced(group).iter() {
        let left: Nonterminal = grammar.rules[rule].left;
        if grammar.nonterminals[left].origin == Origin::MidRule {
            actions.push(Symbol::Nonterminal(left));
        }
    }
    edit.rewrite(&|rule| {
        let at = rule.right.iter().position(|symbol| actions.contains(symbol))?;
        let mut right = rule.right.clone();
        let action = right.remove(at);
        // At the end of its rule, it is part of the rule's own action.
        if at + distance < right.len() {
            right.insert(at + distance, action);
        }
        Some(vec![with_right(grammar, rule, right)])
    })?;
    let noun = if actions.len() > 1 { "actions" } else { "action" };
    Some(format!("run the {noun} later, or with the rule's final action"))
}

fn remove_redundant(
    edit: &mut EditedGrammar,
    grammar: &Grammar,
    group: &[&Explanation],
) -> Option<String> {
    let redundant: Vec<(RuleId, &Tree)> =
        group.iter().filter_map(|found| cause::redundant_rule(found)).collect();
    let rules: SortedSet<RuleId> = redundant.iter().map(|&(rule, _)| rule).collect();
    let is_among = |node: &Node| matches!(node.kind, NodeKind::Rule(rule) if rules.contains(&rule));
    let is_needed: bool = redundant.iter().any(|(_, other)| other.nodes.iter().any(is_among));
    let is_written =
        |rule: &RuleId| grammar.nonterminals[grammar.rules[*rule].left].origin == Origin::Written;
    (!rules.is_empty() && !is_needed && rules.iter().all(is_written)).then_some(())?;
    let is_redundant = among(grammar, &rules);
    edit.rewrite(&|rule| is_redundant(rule).then(Vec::new))?;
    // The other derivation may have needed the rule to derive nothing from something.
    (Analysis::new(&edit.grammar).nullable == Analysis::new(grammar).nullable).then_some(())?;
    Some("remove what the other rules already derive".to_owned())
}

/// With `goes_on`, the same is done for each nonterminal that gains an empty rule by it.
fn spell_out_empty(
    edit: &mut EditedGrammar,
    grammar: &Grammar,
    targets: &[Nonterminal],
    goes_on: bool,
) -> Option<String> {
    let has_empty_rule = |grammar: &Grammar, left: Nonterminal| {
        grammar.nonterminals[left].rules.iter().any(|&rule| grammar.rules[rule].right.is_empty())
    };
    let mut done = targets.to_vec();
    for &target in targets {
        edit.make_nonempty(target)?;
    }
    if goes_on {
        let has_gained =
            |&n: &Nonterminal| has_empty_rule(&edit.grammar, n) && !has_empty_rule(grammar, n);
        done.extend(grammar.nonterminals.ids().filter(has_gained));
        (done.len() > targets.len()).then_some(())?;
        for &target in &done[targets.len()..] {
            edit.make_nonempty(target)?;
        }
    }
    Some(format!(
        "instead of letting {} be empty, write the rules with and without",
        names(grammar, &done)
    ))
}

fn inline(edit: &mut EditedGrammar, grammar: &Grammar, targets: &[Nonterminal]) -> Option<String> {
    for &target in targets {
        edit.inline(target)?;
    }
    Some(format!("inline {}, so that the parser can decide later", names(grammar, targets)))
}

/// Unlike `inline`, this works for EBNF, and merges rules that become equal.
fn write_out(
    edit: &mut EditedGrammar,
    grammar: &Grammar,
    targets: &[Nonterminal],
) -> Option<String> {
    for &target in targets {
        edit.write_out(target)?;
    }
    Some(format!(
        "write out {} in place, so that the parser can decide later",
        names(grammar, targets)
    ))
}

pub fn names(grammar: &Grammar, nonterminals: &[Nonterminal]) -> String {
    list(nonterminals.iter().map(|&one| quoted(grammar, Symbol::Nonterminal(one))).collect())
}

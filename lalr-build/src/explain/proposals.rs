//! The edits that might remove a group of conflicts. `fix` tries them.

use super::edit::{EditedGrammar, has_default_precedence, with_right};
use super::tree::{Node, NodeKind, Tree};
use super::words::{list, quoted};
use super::{Cause, Explanation, cause, reduced};
use crate::base::sorted::{SortedMap, SortedSet};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Nonterminal, Origin, Rule, RuleId, Symbol, Terminal};
use crate::syntax::Associativity::{self, Left, Right, Unspecified};

/// How far a mid-rule action is moved, at most.
const FURTHEST_MOVE: usize = 4;

/// The usual operators, loosest first. Any other binds tighter than these.
const USUAL_LEVELS: [(Associativity, &str); 10] = [
    (Right, "= := += -= *= /= assign"),
    (Right, "? :"),
    (Left, "|| or"),
    (Left, "&& and"),
    (Left, "|"),
    (Left, "&"),
    (Left, "== != <> < > <= >= eq ne lt gt le ge"),
    (Left, "+ - plus minus add sub"),
    (Left, "* / % times star slash mul div mod"),
    (Right, "^ ** pow"),
];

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
                all.push(Box::new(move |edit| inline(edit, grammar, &targets)));
            }
        }
    }
    all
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
fn among(grammar: &Grammar, rules: &[RuleId]) -> impl Fn(&Rule) -> bool + use<> {
    let place = |rule: &Rule| (rule.left, rule.span);
    let places: SortedSet<_> = rules.iter().map(|&rule| place(&grammar.rules[rule])).collect();
    move |rule| places.contains(&place(rule))
}

fn rank_operators(
    edit: &mut EditedGrammar,
    grammar: &Grammar,
    group: &[&Explanation],
) -> Option<String> {
    // Precedence sees only tokens, so a nonterminal that stands for operators has to go.
    let is_operator = |symbol: &Nonterminal| {
        let mut rules = grammar.nonterminals[*symbol].rules.iter();
        rules.all(|&rule| matches!(grammar.rules[rule].right[..], [Symbol::Terminal(_)]))
    };
    let mut infixes: SortedSet<Nonterminal> = SortedSet::new();
    for &rule in reduced(group).iter() {
        if let [.., Symbol::Nonterminal(operator), _] = grammar.rules[rule].right[..]
            && grammar.rule_precedence(rule).is_none()
            && is_operator(&operator)
        {
            infixes.insert(operator);
        }
    }
    for &operator in infixes.iter() {
        edit.inline(operator)?;
    }

    let (inlined, is_ours) = (edit.grammar.clone(), among(grammar, &reduced(group)));
    let shifted: SortedSet<Terminal> = group.iter().map(|found| found.terminal).collect();
    let is_bare = |rule: &Rule| is_ours(rule) && rule.precedence.is_none();
    let is_unary = |rule: &Rule| {
        let is_infix_too =
            matches!(rule.right[..], [Symbol::Terminal(t), _] if shifted.contains(&t));
        is_ours(rule) && is_infix_too && has_default_precedence(&inlined, rule) && !is_bare(rule)
    };
    let mut tokens: Vec<Terminal> = shifted.to_vec();
    for rule in inlined.rules.iter() {
        if let Some(token) = rule.precedence
            && is_ours(rule)
        {
            tokens.push(token);
        }
    }
    let mut levels: SortedMap<usize, SortedSet<Terminal>> = SortedMap::new();
    for token in tokens {
        let info = &grammar.terminals[token];
        if info.precedence.is_none_or(|declared| declared.associativity == Unspecified) {
            levels.or_default(usual_level(&info.name)).insert(token);
        }
    }
    for (level, tokens) in levels {
        let associativity = USUAL_LEVELS.get(level).map_or(Left, |usual| usual.0);
        edit.declare(associativity, &tokens);
    }
    bind_tightest(edit, "UNARY", &is_unary)?;
    bind_tightest(edit, "TIGHTEST", &is_bare)?;
    let has_levels = grammar.terminals.iter().any(|info| info.precedence.is_some());
    let place = if has_levels { ", after the levels that you have" } else { "" };
    Some(format!("declare precedence{place}; later lines bind tighter, so check the order"))
}

/// Gives the chosen rules, if there are any, a level of their own under a new name.
fn bind_tightest(
    edit: &mut EditedGrammar,
    name: &str,
    is_chosen: &dyn Fn(&Rule) -> bool,
) -> Option<()> {
    if !edit.grammar.rules.iter().any(is_chosen) {
        return Some(());
    }
    let token = edit.new_token(name);
    edit.declare(Unspecified, &[token]);
    edit.set_precedence(token, is_chosen)
}

fn usual_level(name: &str) -> usize {
    let name = name.trim_matches(['\'', '"']).to_lowercase();
    let is_at = |(_, names): &(Associativity, &str)| names.split(' ').any(|usual| usual == name);
    USUAL_LEVELS.iter().position(is_at).unwrap_or(USUAL_LEVELS.len())
}

fn bind_to_nearest(
    edit: &mut EditedGrammar,
    grammar: &Grammar,
    group: &[&Explanation],
) -> Option<String> {
    let token = group[0].terminal;
    if grammar.terminals[token].precedence.is_none_or(|known| known.associativity != Right) {
        edit.declare(Right, &[token]);
    }
    let mut done = SortedSet::new();
    for found in group.iter().filter(|found| done.insert(found.rules()[1])) {
        let short = &grammar.rules[found.rules()[1]];
        if grammar.nonterminals[short.left].origin == Origin::Written {
            edit.set_precedence(token, &among(grammar, &found.reduced()))?;
            continue;
        }
        // EBNF has no place for `%prec`.
        let outer = cause::dangling_rule(grammar, found)?;
        let (is_copy, length) = (among(grammar, &[outer]), grammar.rules[outer].right.len());
        edit.inline(short.left)?;
        if let Origin::Optional(Symbol::Nonterminal(tail)) = grammar.nonterminals[short.left].origin
        {
            edit.inline(tail)?;
        }
        edit.set_precedence(token, &|rule| is_copy(rule) && rule.right.len() < length)?;
    }
    Some(format!("give each {} to the nearest rule", quoted(grammar, Symbol::Terminal(token))))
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
    Some(format!(
        "write out {} in place, so that the parser can decide later",
        names(grammar, targets)
    ))
}

fn names(grammar: &Grammar, nonterminals: &[Nonterminal]) -> String {
    list(nonterminals.iter().map(|&one| quoted(grammar, Symbol::Nonterminal(one))).collect())
}

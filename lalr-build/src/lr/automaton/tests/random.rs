//! The fast constructions against a plain one, and against each other.

use std::collections::{BTreeMap, BTreeSet};

use pretty_assertions::assert_eq;

use crate::base::options::Algorithm;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, RuleId, Symbol, Terminal};
use crate::lr::automaton::{Item, StateId, build};
use crate::lr::table::Move;
use crate::testing::{self, Shape};

type Items = BTreeSet<(Item, Terminal)>;
/// A state's kernel, and each reduction with each of its lookaheads.
type Summary = (Vec<Item>, BTreeSet<(RuleId, Terminal)>);

fn closure(grammar: &Grammar, analysis: &Analysis, mut pending: Vec<(Item, Terminal)>) -> Items {
    let mut items = Items::new();
    while let Some((item, lookahead)) = pending.pop() {
        if items.insert((item, lookahead))
            && let Some(Symbol::Nonterminal(next)) = item.next(grammar)
        {
            let mut first = grammar.no_terminals();
            if analysis.add_first(item.advanced().rest(grammar), &mut first) {
                first.insert(lookahead);
            }
            for &rule in &grammar.nonterminals[next].rules {
                pending.extend(first.iter().map(|terminal| (Item { rule, dot: 0 }, terminal)));
            }
        }
    }
    items
}

/// Knuth's construction, item by item.
fn plain_lr1(grammar: &Grammar, analysis: &Analysis) -> Vec<Summary> {
    let mut states: BTreeSet<Items> = BTreeSet::new();
    let mut pending = vec![vec![(Item { rule: RuleId(0), dot: 0 }, grammar.end)]];
    while let Some(kernel) = pending.pop() {
        let items = closure(grammar, analysis, kernel);
        let mut successors: BTreeMap<Symbol, Vec<_>> = BTreeMap::new();
        for &(item, lookahead) in &items {
            if let Some(symbol) = item.next(grammar) {
                successors.entry(symbol).or_default().push((item.advanced(), lookahead));
            }
        }
        if states.insert(items) {
            pending.extend(successors.into_values());
        }
    }
    let summary = |items: &Items| {
        let mut kernel: Vec<Item> = items.iter().map(|&(item, _)| item).collect();
        kernel.retain(|item| item.dot > 0 || item.rule == RuleId(0));
        kernel.dedup();
        let complete = items.iter().filter(|(i, _)| i.next(grammar).is_none() && i.rule.0 > 0);
        (kernel, complete.map(|&(item, lookahead)| (item.rule, lookahead)).collect())
    };
    let mut summaries: Vec<Summary> = states.iter().map(summary).collect();
    summaries.sort();
    summaries
}

fn built(grammar: &Grammar, analysis: &Analysis, algorithm: Algorithm) -> Vec<Summary> {
    let states = build(grammar, analysis, algorithm).unwrap().into_iter().map(|state| {
        let reductions = state.reductions.iter();
        let pairs = reductions.flat_map(|r| r.lookahead.iter().map(|terminal| (r.rule, terminal)));
        (state.kernel.clone(), pairs.collect())
    });
    let mut summaries: Vec<Summary> = states.collect();
    summaries.sort();
    summaries
}

#[test]
fn lalr_and_canonical_lr1_agree_with_a_plain_construction() {
    for seed in 0..300 {
        let text = testing::random_grammar(seed, Shape::of(seed));
        let grammar = testing::grammar(&text);
        let analysis = Analysis::new(&grammar);
        let plain = plain_lr1(&grammar, &analysis);
        assert_eq!(built(&grammar, &analysis, Algorithm::Lr1), plain, "{text}");

        let mut merged: BTreeMap<Vec<Item>, BTreeSet<_>> = BTreeMap::new();
        for (kernel, reductions) in plain {
            merged.entry(kernel).or_default().extend(reductions);
        }
        assert_eq!(built(&grammar, &analysis, Algorithm::Lalr), Vec::from_iter(merged), "{text}");
    }
}

/// Walks both tables in step, which covers every input: wherever canonical LR(1) has an entry,
/// the other must have the same. Where it has none, the other may only reduce before it fails.
fn acts_as_canonical(grammar: &Grammar, algorithm: Algorithm) -> bool {
    let (canonical, other) =
        (testing::table(grammar, Algorithm::Lr1), testing::table(grammar, algorithm));
    let mut seen = BTreeSet::new();
    let mut pending = vec![(StateId(0), StateId(0))];
    while let Some((ours, theirs)) = pending.pop() {
        if !seen.insert((ours, theirs)) {
            continue;
        }
        for on in grammar.terminals.ids() {
            match (canonical.entry(grammar, ours, on), other.entry(grammar, theirs, on)) {
                (Some(Move::Shift(one)), Some(Move::Shift(other))) => pending.push((one, other)),
                (None, Some(Move::Reduce(_))) => {}
                (one, other) if one == other => {}
                _ => return false,
            }
        }
        let gotos = canonical.states[ours].gotos.iter().zip(&other.states[theirs].gotos);
        pending.extend(gotos.map(|(one, other)| (one.1, other.1)));
    }
    true
}

#[test]
fn ielr_acts_as_canonical_lr1() {
    let mut lalr_differs = 0;
    for seed in 0..2000 {
        let text =
            testing::random_grammar(seed, Shape { precedence: seed % 8 > 1, ..Shape::of(seed) });
        let grammar = testing::grammar(&text);
        assert!(acts_as_canonical(&grammar, Algorithm::Ielr), "{text}");
        let has_conflict = |method| !testing::table(&grammar, method).conflicts().is_empty();
        // IELR(1) may keep a conflict of a context that precedence makes unreachable.
        let (ielr, canonical) = (has_conflict(Algorithm::Ielr), has_conflict(Algorithm::Lr1));
        assert!(ielr == canonical || ielr && !text.starts_with("%%"), "{text}");
        lalr_differs += usize::from(!acts_as_canonical(&grammar, Algorithm::Lalr));
    }
    assert!(lalr_differs > 50, "only {lalr_differs} grammars needed a split");
}

//! Checks what is claimed of random grammars by counting trees with no LR machinery.

use std::collections::BTreeSet;

use pretty_assertions::{assert_eq, assert_ne};

use super::explained;
use crate::base::diagnostic::Severity;
use crate::explain::context::{ActionPair, Context};
use crate::grammar::analysis::Analysis;

use crate::base::index::{Id, IdVec};
use crate::base::options::Algorithm;
use crate::explain::{
    self, Explanation, NodeKind, Reach, Sentence, Tree, Verdict, lookahead, steps::StepsLeft, trial,
};
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use crate::lr::automaton::StateId;
use crate::testing::{self, Shape};

/// How many trees `sentence` has: 0, 1, or 2 for more.
fn count_trees(grammar: &Grammar, sentence: &[Terminal]) -> u32 {
    let size = sentence.len() + 1;
    let mut counts = vec![vec![0; size * size]; grammar.nonterminals.len()];
    for from in (0..size).rev() {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (left, info) in grammar.nonterminals.iter().enumerate() {
                let mut total = vec![0; size];
                for &rule in &info.rules {
                    // The ways to derive up to each position from the symbols so far.
                    let mut ways = vec![0; size];
                    ways[from] = 1;
                    for &symbol in &grammar.rules[rule].right {
                        let mut next = vec![0; size];
                        for at in (from..size).filter(|&at| ways[at] > 0) {
                            match symbol {
                                Symbol::Terminal(t) if sentence.get(at) == Some(&t) => {
                                    next[at + 1] = ways[at]
                                }
                                Symbol::Terminal(_) => {}
                                Symbol::Nonterminal(n) => (at..size).for_each(|to| {
                                    next[to] = (next[to]
                                        + ways[at] * counts[n.index()][at * size + to])
                                        .min(2);
                                }),
                            }
                        }
                        ways = next;
                    }
                    (from..size).for_each(|to| total[to] = (total[to] + ways[to]).min(2));
                }
                let row = &mut counts[left][from * size..][..size];
                has_grown |= row != total;
                row.copy_from_slice(&total);
            }
        }
    }
    counts[grammar.starts[0].symbol.index()][size - 1]
}

fn symbol(grammar: &Grammar, kind: NodeKind) -> Option<Symbol> {
    match kind {
        NodeKind::Rule(rule) => Some(Symbol::Nonterminal(grammar.rules[rule].left)),
        NodeKind::Leaf(symbol) => Some(symbol),
        NodeKind::Empty(empty) => Some(Symbol::Nonterminal(empty)),
        NodeKind::Dot => None,
    }
}

fn assert_is_derivation(grammar: &Grammar, nullable: &IdVec<Nonterminal, bool>, tree: &Tree) {
    for (at, node) in tree.nodes.iter().enumerate() {
        let below = tree.nodes[at + 1..].iter().take_while(|other| other.depth > node.depth);
        let children = below.filter(|other| other.depth == node.depth + 1);
        let children: Vec<Symbol> =
            children.filter_map(|child| symbol(grammar, child.kind)).collect();
        match node.kind {
            NodeKind::Rule(rule) => assert_eq!(children, grammar.rules[rule].right),
            NodeKind::Empty(empty) => assert!(nullable[empty] && children.is_empty()),
            NodeKind::Leaf(_) | NodeKind::Dot => assert_eq!(children, []),
        }
    }
}

fn assert_is_ambiguous(grammar: &Grammar, found: &Explanation) {
    let [one, other] = found.readings.each_ref().map(|reading| {
        let kinds = reading.tree.nodes.iter().map(|node| node.kind);
        let leaves = kinds.filter(|kind| matches!(kind, NodeKind::Leaf(_) | NodeKind::Dot));
        (symbol(grammar, reading.tree.nodes[0].kind), leaves.collect::<Vec<_>>(), &reading.sentence)
    });
    assert_eq!(one, other);
    assert_ne!(found.readings[0].tree, found.readings[1].tree);
}

#[test]
fn examples_are_sentences_and_ambiguous_ones_have_two_trees() {
    let mut verdicts = [0; 4];
    for seed in 0..500 {
        let text = testing::random_grammar(seed, Shape::of(seed));
        let algorithm =
            [Algorithm::Lalr, Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr0]
                [seed as usize % 5];
        let grammar = testing::grammar(&text);
        let (analysis, table) = (Analysis::new(&grammar), testing::table(&grammar, algorithm));
        let context = Context::new(&grammar, &analysis, &table);
        let all = explained(&text, algorithm);
        println!("{algorithm:?} {text}");
        let counts = table.conflict_counts();
        assert_eq!(
            explain::conflict_count(&Vec::from_iter(&all)),
            counts.shift_reduce + counts.reduce_reduce
        );
        assert_eq!(
            explain::diagnostics(&grammar, &all, Severity::Warning).len(),
            explain::groups(&all).len()
        );
        let mut claims = BTreeSet::new();
        for found in &all {
            for reading in &found.readings {
                assert_is_derivation(&grammar, &analysis.nullable, &reading.tree);
                let sentence = reading.sentence.as_ref().unwrap();
                claims.insert((&sentence.terminals, 1 + u32::from(found.is_ambiguous())));
                if found.is_ambiguous() {
                    assert_eq!(sentence.next().unwrap_or(grammar.end), found.terminal);
                }
            }
            verdicts[match found.verdict {
                Verdict::Ambiguous => 0,
                Verdict::Method(_) => 1,
                Verdict::Lookahead(_) => 2,
                Verdict::Undecided => 3,
            }] += 1;
            if found.is_ambiguous() {
                assert_is_ambiguous(&grammar, found);
                let actions = found.readings.each_ref().map(|reading| reading.action);
                let pair = ActionPair { state: found.state, terminal: found.terminal, actions };
                let proof = lookahead::tokens_needed(&context, pair, &mut StepsLeft(100));
                // Precedence may take away a shift that the example needs.
                assert!(proof.is_none() || Shape::of(seed).precedence);
            }
        }
        for (sentence, least) in claims {
            assert!(count_trees(&grammar, sentence) >= least, "{sentence:?}");
        }
    }
    assert!(verdicts.iter().all(|&count| count > 50), "{verdicts:?}");
}

/// The sentences of up to four tokens.
pub fn language(grammar: &Grammar) -> BTreeSet<Vec<Terminal>> {
    let mut known = vec![BTreeSet::<Vec<Terminal>>::new(); grammar.nonterminals.len()];
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for rule in grammar.rules.iter() {
            let sentences = rule.right.iter().fold(BTreeSet::from([vec![]]), |heads, &symbol| {
                let tails = match symbol {
                    Symbol::Terminal(terminal) => &BTreeSet::from([vec![terminal]]),
                    Symbol::Nonterminal(inner) => &known[inner.index()],
                };
                let pairs =
                    heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
                pairs
                    .filter(|(a, b)| a.len() + b.len() <= 4)
                    .map(|(a, b)| [&a[..], b].concat())
                    .collect()
            });
            sentences.into_iter().for_each(|new| has_grown |= known[rule.left.index()].insert(new));
        }
    }
    known.swap_remove(grammar.starts[0].symbol.index())
}

#[test]
fn what_is_said_of_the_parser_is_what_it_does() {
    let (mut losses, mut unreachable) = (0, 0);
    for seed in 0..300 {
        let text = testing::random_grammar(seed, Shape::of(seed));
        let grammar = testing::grammar(&text);
        let table = testing::table(&grammar, Algorithm::Lalr);
        let all = explained(&text, Algorithm::Lalr);
        for lost in all.iter().filter_map(|found| found.lost.as_ref()) {
            assert!(count_trees(&grammar, &lost.terminals) > 0, "{text}");
            assert!(testing::parse(&grammar, &table, &lost.terminals).is_err(), "{text}");
            losses += 1;
        }
        let Some(found) = all.iter().find(|found| found.reach == Reach::Never) else { continue };
        for head in language(&grammar).iter().flat_map(|all| (0..=all.len()).map(|n| &all[..n])) {
            let terminals = [head, &[found.terminal]].concat();
            let input = Sentence { start: StateId(0), terminals, dot: head.len() };
            let run = trial::run(&grammar, &table, &input, &mut StepsLeft(10_000));
            assert!(run.is_none_or(|run| !run.states_at_dot.contains(&found.state)), "{text}");
        }
        unreachable += 1;
    }
    assert!(losses > 50 && unreachable > 5, "{losses} {unreachable}");
}

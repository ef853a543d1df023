//! Checks what is claimed of random grammars by counting trees with no LR machinery.

use std::collections::BTreeSet;

use pretty_assertions::{assert_eq, assert_ne};

use super::explained;
use crate::base::diagnostic::Severity;
use crate::explain::context::{ActionPair, Context};
use crate::grammar::analysis::Analysis;

use crate::base::index::{Id, IdVec};
use crate::base::options::Algorithm;
use crate::explain::{self, Explanation, NodeKind, Tree, Verdict, lookahead, steps::StepsLeft};
use crate::grammar::{Grammar, Nonterminal, Symbol, Terminal};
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
        let all = explained(&grammar, algorithm);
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

/// Types the fix into the grammar's text, as a user would.
fn with_fix(grammar: &Grammar, fix: &str) -> Grammar {
    let mut declarations = String::from("%token 'a' 'b' 'c' 'd' 'e' 'f' %start n0\n");
    let mut rules: Vec<String> =
        grammar.rules.ids().skip(1).map(|id| grammar.show_rule(id)).collect();
    for line in fix.lines().skip(1) {
        match line.split_at(2) {
            ("- ", old) => _ = rules.remove(rules.iter().position(|rule| rule == old).unwrap()),
            (_, new) if new.starts_with('%') => declarations += &format!("{new}\n"),
            (_, new) => rules.push(new.to_owned()),
        }
    }
    testing::grammar(&format!("{declarations}%%\n{} ;", rules.join(" ;\n")))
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
fn a_fix_typed_in_removes_conflicts_and_keeps_the_language() {
    let conflicts = |grammar: &Grammar| {
        let counts = testing::table(grammar, Algorithm::Lalr).conflict_counts();
        counts.shift_reduce + counts.reduce_reduce
    };
    let mut fixes = 0;
    for seed in 0..400 {
        let text = testing::random_grammar(seed, Shape { precedence: false, ..Shape::of(seed) });
        // An empty fix gives the tokens the numbers that they have after any other.
        let grammar = with_fix(&testing::grammar(&text), "");
        for group in explain::groups(&explained(&grammar, Algorithm::Lalr)) {
            let Some(fix) = group[0].fix.as_ref().map(|fix| &fix.help) else { continue };
            let fixed = with_fix(&grammar, fix);
            let removed = explain::conflict_count(&group);
            assert!(conflicts(&fixed) + removed <= conflicts(&grammar), "{text}{fix}");
            assert_eq!(language(&fixed), language(&grammar), "{text}{fix}");
            fixes += 1;
        }
    }
    assert!(fixes > 100, "only {fixes} fixes");
}

//! Draws a derivation for a terminal: its symbols on one line, and a bracket under each rule.
//!
//! ```text
//! expr '+' expr • '*' expr
//! └──── expr ───┘        │
//! └──────── expr ────────┘
//! ```

use super::tree::{NodeKind, Tree};
use super::words::{around, name};
use crate::base::sorted::SortedSet;
use crate::grammar::{Grammar, RuleId, Symbol};

const MOST_COLUMNS: usize = 100;
const MOST_ROWS: usize = 14;
/// Of more rules than this over the same symbols, only the outermost and innermost are drawn.
const LONGEST_CHAIN: usize = 3;
/// The symbols on each side of the dot in a line of an outline.
const OUTLINE_REACH: usize = 8;

struct Bracket {
    label: String,
    first: usize,
    last: usize,
    /// 0 if no bracket lies within.
    row: usize,
}

/// Draws both in one style: with brackets if they fit, and otherwise as outlines.
pub fn draw(grammar: &Grammar, trees: [&Tree; 2]) -> [Vec<String>; 2] {
    let bracketed = |tree: &Tree| {
        let (words, brackets) = flatten(grammar, tree);
        with_brackets(&words, &brackets)
    };
    match [bracketed(trees[0]), bracketed(trees[1])] {
        [Some(one), Some(other)] => [one, other],
        _ => [outline(grammar, trees[0]), outline(grammar, trees[1])],
    }
}

/// The leaves, and the brackets with each after those within it.
fn flatten<'a>(grammar: &'a Grammar, tree: &Tree) -> (Vec<&'a str>, Vec<Bracket>) {
    let (mut words, mut closed): (Vec<&str>, Vec<Bracket>) = Default::default();
    let mut open: Vec<(usize, Bracket)> = Vec::new();
    // The nodes come in preorder, and the last round closes what is still open.
    for node in tree.nodes.iter().map(Some).chain([None]) {
        let is_over = |(depth, _): &mut (usize, Bracket)| node.is_none_or(|n| n.depth <= *depth);
        while let Some((_, bracket)) = open.pop_if(is_over) {
            if bracket.first == words.len() {
                words.push("ε");
            }
            closed.push(Bracket { last: words.len() - 1, ..bracket });
        }
        let Some(node) = node else { break };
        let left = match node.kind {
            NodeKind::Rule(rule) if grammar.is_start_rule(rule) => continue,
            NodeKind::Rule(rule) => grammar.rules[rule].left,
            NodeKind::Empty(empty) => empty,
            NodeKind::Leaf(symbol) => {
                words.push(name(grammar, symbol));
                continue;
            }
            NodeKind::Dot => {
                words.push("•");
                continue;
            }
        };
        let label = name(grammar, Symbol::Nonterminal(left)).to_owned();
        open.push((node.depth, Bracket { label, first: words.len(), last: 0, row: 0 }));
    }
    (words, stacked(&closed))
}

/// Shortens long chains, and puts each bracket below those within it.
fn stacked(closed: &[Bracket]) -> Vec<Bracket> {
    let mut brackets = Vec::new();
    // The first word and the row of each bracket that no other has taken in yet.
    let mut outermost: Vec<(usize, usize)> = Vec::new();
    for chain in
        closed.chunk_by(|inner, outer| (inner.first, inner.last) == (outer.first, outer.last))
    {
        let mut labels: Vec<String> = chain.iter().map(|bracket| bracket.label.clone()).collect();
        if labels.len() > LONGEST_CHAIN {
            labels.drain(1..chain.len() - 1);
            labels[1] += " : …";
        }
        let mut row = 0;
        while let Some((_, inner)) = outermost.pop_if(|(first, _)| *first >= chain[0].first) {
            row = row.max(inner + 1);
        }
        outermost.push((chain[0].first, row + labels.len() - 1));
        for (above, label) in labels.into_iter().enumerate() {
            brackets.push(Bracket { label, row: row + above, ..chain[0] });
        }
    }
    brackets
}

fn with_brackets(words: &[&str], brackets: &[Bracket]) -> Option<Vec<String>> {
    let rows = brackets.iter().map(|bracket| bracket.row + 1).max().unwrap_or(0);
    (rows <= MOST_ROWS && words.len() <= MOST_COLUMNS).then_some(())?;
    let mut widths: Vec<usize> = words.iter().map(|word| word.chars().count()).collect();
    let start = |widths: &[usize], word: usize| widths[..word].iter().sum::<usize>() + word;
    for bracket in brackets {
        let width = start(&widths, bracket.last + 1) - 1 - start(&widths, bracket.first);
        widths[bracket.last] +=
            (bracket.label.chars().count() + "[  ]".len()).saturating_sub(width);
    }
    let columns = start(&widths, words.len());
    (columns <= MOST_COLUMNS).then_some(())?;

    let mut grid = vec![vec![' '; columns]; rows + 1];
    let write = |row: &mut [char], text: &str| {
        for (at, character) in text.chars().enumerate() {
            row[at] = character;
        }
    };
    for (at, word) in words.iter().enumerate() {
        write(&mut grid[0][start(&widths, at)..], word);
    }
    for bracket in brackets {
        let (left, right) = (start(&widths, bracket.first), start(&widths, bracket.last + 1) - 2);
        for row in &mut grid[1..=bracket.row] {
            for at in [left, right] {
                if row[at] == ' ' {
                    row[at] = '│';
                }
            }
        }
        let text = format!("└{:─^1$}┘", format!(" {} ", bracket.label), right - left - 1);
        write(&mut grid[bracket.row + 1][left..], &text);
    }
    Some(grid.iter().map(|row| String::from_iter(row).trim_end().to_owned()).collect())
}

/// A line for each rule, with the rules that derive its symbols indented under it.
fn outline(grammar: &Grammar, tree: &Tree) -> Vec<String> {
    let route = tree.route();
    let dot = route.last().map_or(0, |&(_, position)| position);
    let dot_at = tree.nodes.iter().position(|node| node.kind == NodeKind::Dot).unwrap_or(0);
    let rules: Vec<(usize, RuleId, Option<usize>)> = (tree.nodes.iter().enumerate())
        .filter_map(|(at, node)| match node.kind {
            NodeKind::Rule(rule) if !grammar.is_start_rule(rule) => {
                Some((node.depth, rule, (at + dot + 1 == dot_at).then_some(dot)))
            }
            _ => None,
        })
        .collect::<Vec<_>>();
    let centre = rules.iter().position(|(.., dot)| dot.is_some()).unwrap_or(0);
    let is_shown = |at: usize| at == 0 || at.abs_diff(centre) <= MOST_ROWS;
    let shown = || rules.iter().enumerate().filter(|&(at, _)| is_shown(at));
    let depths: SortedSet<usize> = shown().map(|(_, &(depth, ..))| depth).collect();
    let mut lines = Vec::new();
    for (at, &(depth, rule, dot)) in shown() {
        let rule = &grammar.rules[rule];
        let mut words: Vec<&str> = rule.right.iter().map(|&symbol| name(grammar, symbol)).collect();
        dot.into_iter().for_each(|dot| words.insert(dot, "•"));
        let indent = "  ".repeat(depths.partition_point(|&other| other < depth));
        let left = name(grammar, Symbol::Nonterminal(rule.left));
        lines.push(format!("{indent}{left} : {}", around(&words, dot.unwrap_or(0), OUTLINE_REACH)));
        if at + 1 < rules.len() && !is_shown(at + 1) {
            lines.push(format!("{indent}  …"));
        }
    }
    lines
}

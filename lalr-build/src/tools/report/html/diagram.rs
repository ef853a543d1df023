//! Draws a syntax graph as a railroad diagram.

use railroad::{
    Choice, Diagram, Empty, Link, MultiChoice, Node, NonTerminal, Optional, Repeat, Sequence,
    SimpleEnd, SimpleStart, Stack, Terminal,
};

use super::graph::{EMPTY, Graph};
use crate::grammar::{Grammar, Symbol};

/// A longer sequence goes on in the next line.
const LINE_WIDTH: i64 = 820;
/// A longer choice of single symbols is set in columns.
const COLUMN_LENGTH: usize = 12;
const MOST_COLUMNS: usize = 4;

/// The SVG, in which names are escaped and nonterminals link to their own diagrams.
pub fn svg(grammar: &Grammar, graph: &Graph) -> String {
    let ends: [Box<dyn Node>; 3] =
        [Box::new(SimpleStart), node(grammar, graph, false), Box::new(SimpleEnd)];
    Diagram::new(Sequence::new(ends.into())).to_string()
}

/// On a loop's way back, the reader goes from right to left.
fn node(grammar: &Grammar, graph: &Graph, is_backwards: bool) -> Box<dyn Node> {
    let part = |graph: &Graph| node(grammar, graph, is_backwards);
    match graph {
        &Graph::Symbol(symbol @ Symbol::Terminal(_)) => {
            Box::new(Terminal::new(grammar.name(symbol).to_owned()))
        }
        &Graph::Symbol(symbol @ Symbol::Nonterminal(id)) => {
            let name = NonTerminal::new(grammar.name(symbol).to_owned());
            Box::new(Link::new(name, format!("#grammar/{}", id.0)))
        }
        Graph::Sequence(items) if items.is_empty() => Box::new(Empty),
        Graph::Sequence(items) if is_backwards => {
            Box::new(Sequence::new(items.iter().rev().map(part).collect()))
        }
        Graph::Sequence(items) => lines(items.iter().map(part)),
        Graph::Choice(paths) => {
            let is_tall: bool = paths.len() > COLUMN_LENGTH
                && paths.iter().all(|path| matches!(path, Graph::Symbol(_)) || *path == EMPTY);
            let mut nodes: Vec<_> = paths.iter().filter(|&path| *path != EMPTY).map(part).collect();
            let is_optional: bool = nodes.len() < paths.len();
            let choice: Box<dyn Node> = match nodes.len() {
                1 => nodes.remove(0),
                _ if is_tall && !is_backwards => columns(nodes),
                _ => Box::new(Choice::new(nodes)),
            };
            if is_optional { Box::new(Optional::new(choice)) } else { choice }
        }
        Graph::Star(body) => Box::new(Optional::new(Repeat::new(part(body), Empty))),
        Graph::Loop(body, between) => {
            Box::new(Repeat::new(part(body), node(grammar, between, !is_backwards)))
        }
    }
}

fn lines(nodes: impl Iterator<Item = Box<dyn Node>>) -> Box<dyn Node> {
    let mut lines: Vec<Sequence<Box<dyn Node>>> = Vec::new();
    let mut used = 0;
    for node in nodes {
        let width: i64 = node.compute_geometry().width;
        used += width + 10;
        match lines.last_mut() {
            Some(line) if used <= LINE_WIDTH => _ = line.push(node),
            _ => {
                lines.push(Sequence::new(vec![node]));
                used = width;
            }
        }
    }
    if lines.len() == 1 { Box::new(lines.remove(0)) } else { Box::new(Stack::new(lines)) }
}

fn columns(nodes: Vec<Box<dyn Node>>) -> Box<dyn Node> {
    let count: usize = nodes.len().div_ceil(COLUMN_LENGTH).min(MOST_COLUMNS);
    let length: usize = nodes.len().div_ceil(count);
    let mut nodes = nodes.into_iter();
    Box::new(MultiChoice::new((0..count).map(|_| nodes.by_ref().take(length).collect()).collect()))
}

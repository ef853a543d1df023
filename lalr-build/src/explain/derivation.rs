//! A derivation that grows outwards from the conflict, and downwards to its right.

use std::collections::VecDeque;

use super::context::Context;
use super::shortest::Leads;
use super::tree::{Node, NodeKind, Tree};
use crate::base::index::{IdVec, define_id};
use crate::grammar::{RuleId, Symbol, Terminal};
use crate::lr::automaton::Item;

define_id! {
    /// A node of a derivation.
    NodeId
}

/// A rule that holds the dot.
#[derive(Clone, Copy)]
pub struct Level {
    root: NodeId,
    /// How many symbols of the parser's stack it spans.
    pub width: usize,
}

pub struct Derivation<'a> {
    context: &'a Context<'a>,
    nodes: IdVec<NodeId, (NodeKind, Vec<NodeId>)>,
    /// From the innermost outwards.
    pub levels: Vec<Level>,
    /// The leaves after the dot that may still be derived further.
    pending: VecDeque<(NodeId, Symbol)>,
}

impl<'a> Derivation<'a> {
    pub fn new(context: &'a Context<'a>, item: Item) -> Self {
        let (nodes, levels, pending) = Default::default();
        let mut derivation = Self { context, nodes, levels, pending };
        let root = derivation.nodes.push((NodeKind::Dot, Vec::new()));
        derivation.wrap(Level { root, width: 0 }, item, item);
        derivation
    }

    /// Puts the whole derivation in place of the next symbol of `parent`.
    pub fn climb(&mut self, parent: Item) {
        self.wrap(self.outermost(), parent, parent.advanced());
    }

    fn wrap(&mut self, inner: Level, before: Item, after: Item) {
        let context = self.context;
        let seen = &context.grammar.rules[before.rule].right[..before.dot as usize];
        let mut children: Vec<NodeId> = seen.iter().map(|&symbol| self.leaf(symbol)).collect();
        children.push(inner.root);
        // The end marker after a start rule is pending, but no child.
        let child_count = children.len() + after.rest(context.grammar).len();
        for symbol in context.rest(after) {
            let leaf = self.leaf(symbol);
            children.push(leaf);
            self.pending.push_back((leaf, symbol));
        }
        children.truncate(child_count);
        let root = self.nodes.push((NodeKind::Rule(before.rule), children));
        self.levels.push(Level { root, width: inner.width + seen.len() });
    }

    fn leaf(&mut self, symbol: Symbol) -> NodeId {
        self.nodes.push((NodeKind::Leaf(symbol), Vec::new()))
    }

    pub fn outermost(&self) -> Level {
        self.levels[self.levels.len() - 1]
    }

    /// The first pending symbol.
    pub fn next(&self) -> Option<Symbol> {
        self.pending.front().map(|&(_, symbol)| symbol)
    }

    /// Leaves the first pending symbol as it is.
    pub fn keep(&mut self) {
        self.pending.pop_front();
    }

    /// Derives nothing from the first pending symbol.
    pub fn erase(&mut self) {
        if let Some((node, Symbol::Nonterminal(empty))) = self.pending.pop_front() {
            self.nodes[node].0 = NodeKind::Empty(empty);
        }
    }

    /// Derives the first pending symbol by `rule`.
    pub fn expand(&mut self, rule: RuleId) {
        let Some((node, _)) = self.pending.pop_front() else { return };
        let right = &self.context.grammar.rules[rule].right;
        let children: Vec<NodeId> = right.iter().map(|&symbol| self.leaf(symbol)).collect();
        for (&child, &symbol) in children.iter().zip(right).rev() {
            self.pending.push_front((child, symbol));
        }
        self.nodes[node] = (NodeKind::Rule(rule), children);
    }

    /// Keeps the first pending symbol that can begin with `terminal`, derived so that it does.
    /// Those before it are erased, so they must be nullable. Returns whether there was one.
    pub fn lead_with(&mut self, terminal: Terminal, leads: &Leads) -> bool {
        while self.next().is_some_and(|symbol| !self.context.can_begin(symbol, terminal)) {
            self.erase();
        }
        let Some(later) = self.pending.len().checked_sub(1) else { return false };
        while let Some(Symbol::Nonterminal(outer)) = self.next() {
            self.expand(leads[&outer].rule);
            for _ in 0..leads[&outer].dot {
                self.erase();
            }
        }
        while self.pending.len() > later {
            self.keep();
        }
        true
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn tree(&self, level: Level) -> Tree {
        let mut tree = Tree::default();
        let mut pending = vec![(level.root, 0)];
        while let Some((id, depth)) = pending.pop() {
            let (kind, children) = &self.nodes[id];
            tree.nodes.push(Node { depth, kind: *kind });
            for &child in children.iter().rev() {
                pending.push((child, depth + 1));
            }
        }
        tree
    }
}

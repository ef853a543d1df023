//! Derivation trees. They are flat, as a chain of rules can be deeper than the machine's stack.

use crate::grammar::{Nonterminal, RuleId, Symbol};

/// The nodes in preorder: a node's children are the nodes one deeper that follow it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tree {
    pub nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node {
    /// The root's is 0.
    pub depth: usize,
    pub kind: NodeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeKind {
    /// The rule's left side, with a child for each symbol of its right side.
    Rule(RuleId),
    /// A terminal, or a nonterminal whose derivation does not matter.
    Leaf(Symbol),
    /// A nonterminal that derives nothing here.
    Empty(Nonterminal),
    /// Where the parser stands when it meets the conflict: an extra child of the action's rule.
    Dot,
}

impl Tree {
    /// The rules that hold the dot, outermost first, each with the position of the child that does.
    pub fn route(&self) -> Vec<(RuleId, usize)> {
        let mut open: Vec<(RuleId, usize)> = Vec::new();
        for node in &self.nodes {
            open.truncate(node.depth);
            if let Some((_, children)) = open.last_mut() {
                *children += 1;
            }
            match node.kind {
                NodeKind::Rule(rule) => open.push((rule, 0)),
                NodeKind::Dot => break,
                NodeKind::Leaf(_) | NodeKind::Empty(_) => {}
            }
        }
        open.into_iter().map(|(rule, children)| (rule, children - 1)).collect()
    }
}

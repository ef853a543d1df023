//! A tree that loses nothing: its leaves add up to its file's text, whatever that is.

use super::Read;
use super::token::Token;
use crate::base::diagnostic::Diagnostic;
use crate::base::source::Span;

#[derive(Debug)]
pub struct Tree {
    /// In the order of the text. None is empty, and each begins where the one before it ends.
    pub leaves: Vec<Leaf>,
    pub root: Node,
}

#[derive(Clone, Debug)]
pub struct Leaf {
    pub token: Token,
    pub span: Span,
}

/// A run of leaves. Blanks and comments between two nodes belong to the node around them.
#[derive(Debug)]
pub struct Node {
    pub kind: Kind,
    pub span: Span,
    /// Why it stops short. The nodes around it then stop there too, all but the root.
    pub fault: Option<Box<Diagnostic>>,
    nodes: Vec<Node>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Directives, rules, what is skipped, and the leaves between them, such as `%%`.
    File,
    /// A directive and its arguments, in a rule or outside.
    Directive,
    /// A symbol in a declaration, with its number, alias, pattern and action.
    Declared,
    /// The left side, and the alternatives with the marks around them.
    Rule,
    /// The names in brackets after a left side.
    Parameters,
    /// Elements and directives. An empty one stands right after the mark before it.
    Alternative,
    /// A symbol, call, group or action, then any operators, then any label.
    Element,
    /// `?`, `*` or `+`, or `**` or `++` with its separator.
    Operator,
    /// The name of a rule with parameters, and its arguments in brackets.
    Call,
    /// A block, or alternatives.
    Argument,
    /// Alternatives in brackets.
    Group,
    /// A block, and the type or the `%raw(…)` before it.
    Action,
    /// BNF's `ε`.
    Empty,
    /// Tokens that were passed over after a fault.
    Skipped,
}

#[derive(Clone, Copy, Debug)]
pub enum Child<'a> {
    Leaf(&'a Leaf),
    Node(&'a Node),
}

impl Tree {
    /// The tree of a text that is not looked at.
    pub fn unread(text: &str) -> Self {
        let span = Span::new(0, text.len());
        Self {
            leaves: vec![Leaf { token: Token::Unreadable, span }],
            root: Builder::new(span).finish(),
        }
    }

    /// All that stands directly in `node`, in order.
    pub fn children<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = Child<'a>> {
        let mut leaves = self.leaves_from(node.span.start);
        let mut nodes = node.nodes.iter().peekable();
        std::iter::from_fn(move || {
            let at = leaves.first().map_or(node.span.end, |leaf| leaf.span.start);
            if let Some(inner) = nodes.next_if(|inner| inner.span.start <= at) {
                leaves = self.leaves_from(inner.span.end);
                return Some(Child::Node(inner));
            }
            let (leaf, rest) = leaves.split_first().filter(|_| at < node.span.end)?;
            leaves = rest;
            Some(Child::Leaf(leaf))
        })
    }

    /// The children that are no trivia.
    pub fn parts<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = Child<'a>> {
        self.children(node)
            .filter(|child| !matches!(child, Child::Leaf(leaf) if leaf.token.is_trivia()))
    }

    /// The parts that are leaves.
    pub fn tokens<'a>(&'a self, node: &'a Node) -> impl Iterator<Item = &'a Leaf> {
        self.parts(node).filter_map(|part| match part {
            Child::Leaf(leaf) => Some(leaf),
            Child::Node(_) => None,
        })
    }

    fn leaves_from(&self, offset: usize) -> &[Leaf] {
        &self.leaves[self.leaves.partition_point(|leaf| leaf.span.start < offset)..]
    }
}

impl Node {
    fn new(kind: Kind, span: Span) -> Self {
        Self { kind, span, fault: None, nodes: Vec::new() }
    }

    /// The children that are nodes.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Fails with its own fault. That comes after its children in the text, so ask them first.
    pub fn check(&self) -> Read<()> {
        self.fault.as_deref().cloned().map_or(Ok(()), Err)
    }
}

impl Child<'_> {
    pub fn span(self) -> Span {
        match self {
            Child::Leaf(leaf) => leaf.span,
            Child::Node(node) => node.span,
        }
    }
}

/// A parser that returns this has put a fault in the tree.
pub struct Stopped;

pub type Parsed = Result<(), Stopped>;

/// Collects the nodes as a parser goes through the leaves.
pub struct Builder {
    innermost: Node,
    around: Vec<Node>,
}

impl Builder {
    /// For the file at `span`.
    pub fn new(span: Span) -> Self {
        Self { innermost: Node::new(Kind::File, span), around: Vec::new() }
    }

    /// Begins a node at the next token, which begins at `start`.
    pub fn open(&mut self, kind: Kind, start: usize) {
        let node = Node::new(kind, Span::new(start, start));
        self.around.push(std::mem::replace(&mut self.innermost, node));
    }

    /// Ends the innermost node after the token taken last, which ends at `end`.
    pub fn close(&mut self, end: usize) {
        let Some(parent) = self.around.pop() else { return };
        let mut node = std::mem::replace(&mut self.innermost, parent);
        node.span = Span::new(node.span.start.min(end), end);
        self.innermost.nodes.push(node);
    }

    pub fn fail(&mut self, fault: Diagnostic) -> Parsed {
        self.innermost.fault = Some(Box::new(fault));
        Err(Stopped)
    }

    pub fn finish(self) -> Node {
        self.innermost
    }
}

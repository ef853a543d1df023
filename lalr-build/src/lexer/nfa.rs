//! Thompson's construction, over bytes. It builds from the end, so no node needs patching but a loop's.

use std::collections::HashMap;

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};
use regex_syntax::utf8::Utf8Sequences;

use super::pattern::Pattern;
use crate::base::diagnostic::Diagnostic;
use crate::base::index::{IdVec, define_id};
use crate::base::limits;
use crate::base::problem::Problem;

define_id! {
    /// A state of the nondeterministic automaton.
    NodeId
}
define_id! {
    /// A pattern's place in the order in which ties are won.
    PatternId
}

pub enum Node {
    Bytes { low: u8, high: u8, next: NodeId },
    Split(Vec<NodeId>),
    Accept,
}

#[derive(Default)]
pub struct Nfa {
    pub nodes: IdVec<NodeId, Node>,
    pub owners: IdVec<NodeId, PatternId>,
    pub starts: Vec<NodeId>,
}

struct TooLarge;

pub fn build(patterns: &[Pattern]) -> Result<Nfa, Diagnostic> {
    let mut nfa = Nfa::default();
    for pattern in patterns {
        let start = nfa.add(Node::Accept).and_then(|accept| nfa.before(&pattern.hir, accept));
        nfa.starts.push(start.map_err(|TooLarge| {
            let message = format!(
                "the patterns pass the limit of {} states when written out",
                limits::PATTERN_SIZE
            );
            Diagnostic::error(Problem::Limit, pattern.span, message)
                .help("repeat with `+` or `*` in place of a large count")
        })?);
    }
    Ok(nfa)
}

impl Nfa {
    fn add(&mut self, node: Node) -> Result<NodeId, TooLarge> {
        if self.nodes.len() == limits::PATTERN_SIZE {
            return Err(TooLarge);
        }
        self.owners.push(PatternId(self.starts.len() as u32));
        Ok(self.nodes.push(node))
    }

    /// A node that matches `hir` and goes on to `next`.
    fn before(&mut self, hir: &Hir, next: NodeId) -> Result<NodeId, TooLarge> {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => self.add(Node::Split(vec![next])),
            HirKind::Literal(literal) => literal.0.iter().try_rfold(next, |next, &byte| {
                self.add(Node::Bytes { low: byte, high: byte, next })
            }),
            HirKind::Class(class) => self.class(class, next),
            HirKind::Capture(capture) => self.before(&capture.sub, next),
            HirKind::Concat(parts) => {
                parts.iter().try_rfold(next, |next, part| self.before(part, next))
            }
            HirKind::Alternation(choices) => {
                let choices = choices
                    .iter()
                    .map(|choice| self.before(choice, next))
                    .collect::<Result<_, _>>()?;
                self.add(Node::Split(choices))
            }
            HirKind::Repetition(repetition) => self.repetition(repetition, next),
        }
    }

    fn class(&mut self, class: &Class, next: NodeId) -> Result<NodeId, TooLarge> {
        let sequences: Vec<Vec<(u8, u8)>> = match class {
            Class::Bytes(class) => {
                class.iter().map(|range| vec![(range.start(), range.end())]).collect()
            }
            Class::Unicode(class) => class
                .iter()
                .flat_map(|range| Utf8Sequences::new(range.start(), range.end()))
                .map(|sequence| {
                    sequence.as_slice().iter().map(|range| (range.start, range.end)).collect()
                })
                .collect(),
        };
        // UTF-8 sequences mostly end alike.
        let mut shared: HashMap<(u8, u8, NodeId), NodeId> = HashMap::new();
        let mut choices = Vec::new();
        for sequence in sequences {
            choices.push(sequence.into_iter().try_rfold(next, |next, (low, high)| {
                match shared.get(&(low, high, next)) {
                    Some(&known) => Ok(known),
                    None => Ok(*shared
                        .entry((low, high, next))
                        .or_insert(self.add(Node::Bytes { low, high, next })?)),
                }
            })?);
        }
        self.add(Node::Split(choices))
    }

    fn repetition(&mut self, repetition: &Repetition, next: NodeId) -> Result<NodeId, TooLarge> {
        let Repetition { min, max, sub, .. } = repetition;
        let (optional, required) = match max {
            Some(max) => {
                let optional = (*min..*max).try_fold(next, |rest, _| {
                    let once = self.before(sub, rest)?;
                    self.add(Node::Split(vec![once, next]))
                });
                (optional?, *min)
            }
            None => {
                let again = self.add(Node::Split(Vec::new()))?;
                let once = self.before(sub, again)?;
                self.nodes[again] = Node::Split(vec![once, next]);
                if *min == 0 { (again, 0) } else { (once, min - 1) }
            }
        };
        (0..required).try_fold(optional, |rest, _| self.before(sub, rest))
    }
}

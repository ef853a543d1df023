//! The subset construction.

use std::collections::HashMap;

use super::Match;
use super::nfa::{Nfa, Node, NodeId, PatternId};
use super::pattern::Pattern;
use crate::bitset::BitSet;
use crate::diagnostic::Diagnostic;
use crate::digraph::{self, Relation};
use crate::grammar::Grammar;
use crate::index::{Id, IdVec, define_id};
use crate::lean::{CollectVec, LeanSort};
use crate::limits;

define_id! {
    /// A state of the lexer. State 0 is the start, and nothing leads back to it.
    LexState
}

pub const START: LexState = LexState(0);

pub struct Dfa {
    /// The class of each byte.
    pub classes: [u8; 256],
    pub states: IdVec<LexState, State>,
}

pub struct State {
    /// By class.
    pub next: Vec<Option<LexState>>,
    /// A veto first, then the tokens in the order in which they win.
    pub matches: Vec<Match>,
}

/// For each state, what can be matched with at least one more byte.
pub type Ahead = IdVec<LexState, BitSet<Match>>;

pub fn no_matches(grammar: &Grammar) -> BitSet<Match> {
    BitSet::empty(Match::veto(grammar).index() + 1)
}

impl Dfa {
    pub fn width(&self) -> usize {
        self.states[START].next.len()
    }

    pub fn successors(&self) -> Relation<LexState> {
        let of_state = |state: &State| {
            let mut targets: Vec<LexState> = state.next.iter().flatten().copied().collect_vec();
            targets.lean_sort();
            targets.dedup();
            targets
        };
        self.states.iter().map(of_state).collect()
    }

    pub fn ahead(&self, grammar: &Grammar) -> Ahead {
        let successors = self.successors();
        let mut ahead: Ahead = IdVec::filled(self.states.len(), no_matches(grammar));
        for (state, targets) in successors.enumerate() {
            targets
                .iter()
                .flat_map(|&next| &self.states[next].matches)
                .for_each(|&matched| _ = ahead[state].insert(matched));
        }
        digraph::close(&successors, &mut ahead);
        ahead
    }

    /// How far past a token's end the lexer can read before it knows that it has ended. Where that
    /// is far, a stream gives up on the token as too long.
    pub fn overrun(&self, grammar: &Grammar) -> usize {
        const FAR: usize = 8;
        let successors = self.successors();
        let ends_token = |state: &LexState| {
            self.states[*state].matches.iter().any(|matched| matched.terminal(grammar).is_some())
        };
        let mut reached: Vec<LexState> = self.states.ids().filter(ends_token).collect_vec();
        let is_past = |_: &usize| {
            reached = reached.iter().flat_map(|&state| &successors[state]).copied().collect_vec();
            reached.retain(|&state| self.states[state].matches.is_empty());
            reached.lean_sort();
            reached.dedup();
            !reached.is_empty()
        };
        1 + (1..FAR).take_while(is_past).count()
    }
}

/// A state while it is built.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Subset {
    nodes: Vec<NodeId>,
    /// The patterns that matched a word and have gone on from it. If one matches, that is a veto.
    armed: Vec<PatternId>,
}

fn continues_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte >= 0x80
}

pub fn build(grammar: &Grammar, patterns: &[Pattern], nfa: &Nfa) -> Result<Dfa, Diagnostic> {
    let (classes, examples) = byte_classes(nfa);
    let mut closure = Closure { nfa, seen: IdVec::filled(nfa.nodes.len(), 0), round: 0, work: 0 };
    let mut subsets: IdVec<LexState, Subset> =
        vec![Subset { nodes: closure.of(nfa.starts.clone()), armed: Vec::new() }].into();
    let mut known: HashMap<Subset, LexState> = HashMap::new();
    let mut states: IdVec<LexState, State> = IdVec::default();
    while let Some(subset) = subsets.get_mut(states.len()).map(std::mem::take) {
        let mut moves: Vec<Vec<NodeId>> = vec![Vec::new(); examples.len()];
        let mut accepted: Vec<PatternId> = Vec::new();
        for &node in &subset.nodes {
            match nfa.nodes[node] {
                Node::Bytes { low, high, next } => {
                    let range = &mut moves[usize::from(classes[usize::from(low)])
                        ..=usize::from(classes[usize::from(high)])];
                    closure.work += range.len();
                    range.iter_mut().for_each(|targets| targets.push(next));
                }
                _ => accepted.push(nfa.owners[node]),
            }
        }
        let pattern = |id: &PatternId| &patterns[id.index()];
        let is_veto = subset.armed.iter().any(|armed| accepted.contains(armed));
        let mut matches: Vec<Match> =
            is_veto.then_some(Match::veto(grammar)).into_iter().collect_vec();
        matches.extend(accepted.iter().map(|id| pattern(id).matched));
        matches.dedup();
        let still_armed = if is_veto { Vec::new() } else { subset.armed.clone() };
        let ends_word = accepted.iter().any(|id| pattern(id).is_word);
        let newly_armed: Vec<PatternId> = accepted
            .iter()
            .copied()
            .filter(|id| ends_word && pattern(id).can_veto(grammar))
            .collect_vec();

        let mut next: Vec<Option<LexState>> = Vec::with_capacity(moves.len());
        for (class, targets) in moves.iter().enumerate() {
            let arms = !newly_armed.is_empty() && continues_word(examples[class]);
            if targets.is_empty()
                || class > 0 && newly_armed.is_empty() && *targets == moves[class - 1]
            {
                next.push(next.last().copied().flatten().filter(|_| !targets.is_empty()));
                continue;
            }
            let nodes = closure.of(targets.clone());
            let mut armed = if arms { newly_armed.clone() } else { still_armed.clone() };
            armed.retain(|&id| nodes.iter().any(|&node| nfa.owners[node] == id));
            let target = known
                .entry(Subset { nodes, armed })
                .or_insert_with_key(|new| subsets.push(new.clone()));
            next.push(Some(*target));
        }
        states.push(State { next, matches });
        if subsets.len() > limits::LEXER_STATES || closure.work > limits::LEXER_WORK {
            return Err(too_large(patterns, nfa, &subset, subsets.len()));
        }
    }
    Ok(Dfa { classes, states })
}

fn too_large(patterns: &[Pattern], nfa: &Nfa, subset: &Subset, states: usize) -> Diagnostic {
    let by_owner = subset.nodes.chunk_by(|one, other| nfa.owners[*one] == nfa.owners[*other]);
    let culprit =
        by_owner.max_by_key(|nodes| nodes.len()).map_or(0, |nodes| nfa.owners[nodes[0]].index());
    let limit = if states > limits::LEXER_STATES {
        format!("{} states", limits::LEXER_STATES)
    } else {
        format!("{} steps of work", limits::LEXER_WORK)
    };
    Diagnostic::error(patterns[culprit].span, format!("the lexer passes the limit of {limit}"))
        .help("match a simpler pattern, and check the rest in its action")
}

/// Cuts the bytes into ranges that nothing tells apart. Returns each byte's range, and each range's first byte.
fn byte_classes(nfa: &Nfa) -> ([u8; 256], Vec<u8>) {
    let mut is_first = [false; 257];
    for node in nfa.nodes.iter() {
        if let Node::Bytes { low, high, .. } = *node {
            (is_first[usize::from(low)], is_first[usize::from(high) + 1]) = (true, true);
        }
    }
    let (mut classes, mut examples) = ([0; 256], vec![0]);
    for byte in 1..=u8::MAX {
        if is_first[usize::from(byte)] || continues_word(byte) != continues_word(byte - 1) {
            examples.push(byte);
        }
        classes[usize::from(byte)] = (examples.len() - 1) as u8;
    }
    (classes, examples)
}

struct Closure<'a> {
    nfa: &'a Nfa,
    /// The round in which each node was last seen.
    seen: IdVec<NodeId, usize>,
    round: usize,
    work: usize,
}

impl Closure<'_> {
    /// The nodes that read a byte or accept and that `pending` reach without one, sorted.
    fn of(&mut self, mut pending: Vec<NodeId>) -> Vec<NodeId> {
        self.round += 1;
        let mut found = Vec::new();
        while let Some(node) = pending.pop() {
            self.work += 1;
            if std::mem::replace(&mut self.seen[node], self.round) != self.round {
                match &self.nfa.nodes[node] {
                    Node::Split(choices) => pending.extend(choices),
                    _ => found.push(node),
                }
            }
        }
        found.lean_sort();
        found
    }
}

//! The LR(0) automaton.
//!
//! Many states have the same nonterminals after their dots, and so the same closure. Each closure
//! is worked out once, with the states that its transitions lead to.

use std::collections::HashMap;

use super::{Automaton, Item, ReduceAction, State, StateId, past_limit};
use crate::base::bitset::BitSet;
use crate::base::diagnostic::Diagnostic;
use crate::base::index::Id;
use crate::base::limits;
use crate::base::sorted::{Sort, SortedMap};
use crate::grammar::{Grammar, Nonterminal, RuleId, Symbol};

/// The items that a set of nonterminals adds to a kernel.
struct Closure {
    /// Sorted by symbol.
    transitions: Vec<Transition>,
    empty_rules: Vec<RuleId>,
}

struct Transition {
    symbol: Symbol,
    items: Vec<Item>,
    /// The state whose kernel is `items` alone, once it is needed.
    target: Option<StateId>,
}

#[derive(Default)]
struct States {
    automaton: Automaton,
    by_kernel: HashMap<Vec<Item>, StateId>,
    size: usize,
}

impl States {
    fn with_kernel(&mut self, kernel: &[Item]) -> StateId {
        if let Some(&known) = self.by_kernel.get(kernel) {
            return known;
        }
        let id = self.automaton.push(State { kernel: kernel.to_vec(), ..State::default() });
        self.by_kernel.insert(kernel.to_vec(), id);
        self.size += kernel.len();
        id
    }
}

/// The reductions' lookaheads are left empty.
pub fn build(grammar: &Grammar) -> Result<Automaton, Diagnostic> {
    let mut states = States::default();
    let mut closures: HashMap<Vec<Nonterminal>, Closure> = HashMap::new();
    for start in &grammar.starts {
        states.with_kernel(&[Item { rule: start.rule, dot: 0 }]);
    }
    let words = grammar.terminals.len().div_ceil(64);
    let mut next = 0;
    while next < states.automaton.len() {
        let id = StateId::new(next);
        let state = expand(
            grammar,
            std::mem::take(&mut states.automaton[id].kernel),
            &mut states,
            &mut closures,
        );
        states.size += state.shifts.len() + (state.gotos.len() + state.reductions.len()) * words;
        states.automaton[id] = state;
        if states.automaton.len() > limits::STATES {
            return Err(past_limit(limits::STATES, "states"));
        }
        if states.size > limits::AUTOMATON_SIZE {
            return Err(past_limit(limits::AUTOMATON_SIZE, "items and transitions"));
        }
        next += 1;
    }
    Ok(states.automaton)
}

fn expand(
    grammar: &Grammar,
    kernel: Vec<Item>,
    states: &mut States,
    closures: &mut HashMap<Vec<Nonterminal>, Closure>,
) -> State {
    let mut state = State::default();
    let mut own: SortedMap<Symbol, Vec<Item>> = SortedMap::new();
    let mut complete = Vec::new();
    for &item in &kernel {
        match item.next(grammar) {
            Some(symbol) => own.or_default(symbol).push(item.advanced()),
            None if grammar.is_start_rule(item.rule) => state.accepts = true,
            None => complete.push(item.rule),
        }
    }
    let roots = own.iter().map_while(|(symbol, _)| match symbol {
        Symbol::Nonterminal(root) => Some(*root),
        Symbol::Terminal(_) => None,
    });
    let closure = closures.entry(roots.collect()).or_insert_with_key(|roots| {
        let closure = close(grammar, roots);
        states.size += closure.transitions.iter().map(|to| to.items.len()).sum::<usize>();
        closure
    });

    let mut add = |symbol: Symbol, target: StateId| match symbol {
        Symbol::Terminal(terminal) => state.shifts.push((terminal, target)),
        Symbol::Nonterminal(nonterminal) => state.gotos.push((nonterminal, target)),
    };
    let mut shared = closure.transitions.as_mut_slice();
    for (symbol, mut items) in own {
        let (before, rest) = shared.split_at_mut(shared.partition_point(|to| to.symbol < symbol));
        for to in before {
            add(to.symbol, to.target(states));
        }
        shared = rest;
        if shared.first().is_some_and(|to| to.symbol == symbol) {
            items.extend_from_slice(&shared[0].items);
            items.order();
            shared = &mut shared[1..];
        }
        add(symbol, states.with_kernel(&items));
    }
    for to in shared {
        add(to.symbol, to.target(states));
    }

    complete.extend_from_slice(&closure.empty_rules);
    complete.order();
    let reduction = |rule| ReduceAction { rule, lookahead: grammar.no_terminals() };
    State { kernel, reductions: complete.into_iter().map(reduction).collect(), ..state }
}

impl Transition {
    #[inline(always)]
    fn target(&mut self, states: &mut States) -> StateId {
        match self.target {
            Some(known) => known,
            None => *self.target.insert(states.with_kernel(&self.items)),
        }
    }
}

fn close(grammar: &Grammar, roots: &[Nonterminal]) -> Closure {
    let mut seen: BitSet<Nonterminal> = BitSet::empty(grammar.nonterminals.len());
    let mut pending = roots.to_vec();
    // The key orders symbols as `Symbol` does, then rules; integers sort fast even unoptimised.
    let mut keys: Vec<u64> = Vec::new();
    let mut empty_rules = Vec::new();
    while let Some(nonterminal) = pending.pop() {
        if !seen.insert(nonterminal) {
            continue;
        }
        for &rule in &grammar.nonterminals[nonterminal].rules {
            match grammar.rules[rule].right.first() {
                None => empty_rules.push(rule),
                Some(Symbol::Terminal(first)) => {
                    keys.push(1 << 63 | u64::from(first.0) << 32 | u64::from(rule.0))
                }
                Some(Symbol::Nonterminal(first)) => {
                    keys.push(u64::from(first.0) << 32 | u64::from(rule.0));
                    pending.push(*first);
                }
            }
        }
    }
    keys.order();
    let transitions = keys.chunk_by(|one, other| one >> 32 == other >> 32).map(|same_symbol| {
        let items: Vec<Item> =
            same_symbol.iter().map(|&key| Item { rule: RuleId(key as u32), dot: 1 }).collect();
        Transition { symbol: grammar.rules[items[0].rule].right[0], items, target: None }
    });
    Closure { transitions: transitions.collect(), empty_rules }
}

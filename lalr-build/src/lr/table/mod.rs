//! The parse table: the automaton with its conflicts resolved, before it is packed.

#[cfg(any(test, feature = "cli"))]
mod chains;
mod depth;
mod loops;
mod prospects;
mod resolve;
#[cfg(any(test, feature = "cli"))]
mod weakest;

#[cfg(any(test, feature = "cli"))]
pub use chains::{Chains, Unbounded};
#[cfg(feature = "cli")]
pub use depth::Nesting;
pub use prospects::Prospect;
#[cfg(any(test, feature = "cli"))]
pub use weakest::weakest_method;

use crate::base::index::{Id, IdVec};
use crate::base::sorted::Sort;
use crate::grammar::{Grammar, RuleId, Terminal, TerminalSet};
use crate::lr::automaton::{Automaton, Choice, State, StateId};

/// States are numbered breadth first, with successors in the order of Kokol and Žumer's symbol
/// codes. Those that resolution made unreachable are gone.
#[derive(Clone, Debug)]
pub struct Table {
    /// Within a state, no terminal is in two of the shifts, the lookaheads and the row's errors.
    pub states: Automaton,
    pub rows: IdVec<StateId, Row>,
}

/// What resolution adds to a state.
#[derive(Clone, Debug, Default)]
pub struct Row {
    /// The reduction for every terminal that has no entry, chosen as Bison chooses it.
    pub default: Option<RuleId>,
    /// The default is all there is, so the state reads no token.
    pub is_forced: bool,
    /// The terminals that `%nonassoc` forbids here, sorted.
    pub errors: Vec<Terminal>,
    /// The conflicts that precedence left, by terminal.
    pub conflicts: Vec<Conflict>,
    pub decisions: Vec<Decision>,
}

/// Several actions on one terminal. The shift wins, or else the first rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub terminal: Terminal,
    /// Accepting counts as shifting the end marker.
    pub has_shift: bool,
    pub rules: Vec<RuleId>,
}

/// A shift/reduce conflict that precedence resolved.
#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub terminal: Terminal,
    pub rule: RuleId,
    pub choice: Choice,
}

/// One cell of the table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Shift(StateId),
    Reduce(RuleId),
    Accept,
    Error,
}

/// Conflicts, counted as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

impl Table {
    pub fn new(grammar: &Grammar, mut automaton: Automaton) -> Self {
        let mut rows: IdVec<StateId, Row> =
            automaton.iter_mut().map(|state| resolve::resolve(grammar, state)).collect();
        let order = breadth_first(grammar, &automaton);
        let mut renamed: IdVec<StateId, StateId> = IdVec::filled(automaton.len(), StateId(0));
        for (new, &old) in order.iter().enumerate() {
            renamed[old] = StateId::new(new);
        }
        let states = order.iter().map(|&old| {
            let mut state: State = std::mem::take(&mut automaton[old]);
            for target in state.successors_mut() {
                *target = renamed[*target];
            }
            state
        });
        Self {
            states: states.collect(),
            rows: order.iter().map(|&old| std::mem::take(&mut rows[old])).collect(),
        }
    }

    /// The cell as the textbooks have it, with no default reduction. `None` is an empty cell.
    pub fn entry(&self, grammar: &Grammar, id: StateId, terminal: Terminal) -> Option<Move> {
        let state = &self.states[id];
        if state.accepts && terminal == grammar.end {
            return Some(Move::Accept);
        }
        if self.rows[id].errors.binary_search(&terminal).is_ok() {
            return Some(Move::Error);
        }
        state.shift(terminal).map(Move::Shift).or_else(|| {
            let reduction = state.reductions.iter().find(|r| r.lookahead.contains(terminal))?;
            Some(Move::Reduce(reduction.rule))
        })
    }

    /// The cells of a row that are not empty, in no order, without the reductions by `except`.
    pub fn entries(
        &self,
        grammar: &Grammar,
        id: StateId,
        except: Option<RuleId>,
    ) -> std::vec::IntoIter<(Terminal, Move)> {
        let state: &State = &self.states[id];
        let mut cells: Vec<(Terminal, Move)> = Vec::new();
        for &(terminal, target) in &state.shifts {
            cells.push((terminal, Move::Shift(target)));
        }
        for reduction in state.reductions.iter().filter(|one| Some(one.rule) != except) {
            for terminal in reduction.lookahead.iter() {
                cells.push((terminal, Move::Reduce(reduction.rule)));
            }
        }
        for &terminal in &self.rows[id].errors {
            cells.push((terminal, Move::Error));
        }
        if state.accepts {
            cells.push((grammar.end, Move::Accept));
        }
        cells.into_iter()
    }

    /// The terminals that a state shifts or reduces on.
    pub fn lookaheads(&self, grammar: &Grammar, id: StateId) -> TerminalSet {
        let mut set = self.states[id].shifted(grammar);
        for reduction in &self.states[id].reductions {
            set.union_with(&reduction.lookahead);
        }
        set
    }

    /// What the parser does, in every layout.
    pub fn action(&self, grammar: &Grammar, id: StateId, terminal: Terminal) -> Move {
        self.entry(grammar, id, terminal)
            .or(self.rows[id].default.map(Move::Reduce))
            .unwrap_or(Move::Error)
    }

    pub fn conflicts(&self) -> Vec<(StateId, &Conflict)> {
        let mut all = Vec::new();
        for (id, row) in self.rows.enumerate() {
            for conflict in &row.conflicts {
                all.push((id, conflict));
            }
        }
        all
    }

    pub fn conflict_counts(&self) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for (_, conflict) in self.conflicts() {
            counts.shift_reduce += usize::from(conflict.has_shift);
            counts.reduce_reduce += conflict.rules.len() - 1;
        }
        counts
    }
}

/// The reachable states in the order of their new numbers.
fn breadth_first(grammar: &Grammar, automaton: &Automaton) -> Vec<StateId> {
    let mut code: IdVec<Terminal, usize> = IdVec::filled(grammar.terminals.len(), 0);
    for (position, terminal) in grammar.terminals_in_rule_order().into_iter().enumerate() {
        code[terminal] = position;
    }
    let mut order: Vec<StateId> = (0..grammar.starts.len()).map(StateId::new).collect();
    let mut is_seen: IdVec<StateId, bool> =
        automaton.ids().map(|id| id.index() < order.len()).collect();
    let mut next = 0;
    while let Some(&id) = order.get(next) {
        let state = &automaton[id];
        for &(_, target) in &state.gotos {
            if !std::mem::replace(&mut is_seen[target], true) {
                order.push(target);
            }
        }
        let mut shifts: Vec<&(Terminal, StateId)> =
            state.shifts.iter().filter(|(_, target)| !is_seen[*target]).collect();
        shifts.order_by_key(|(terminal, _)| code[*terminal]);
        for &(_, target) in shifts {
            is_seen[target] = true;
            order.push(target);
        }
        next += 1;
    }
    order
}

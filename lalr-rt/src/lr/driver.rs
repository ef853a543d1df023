//! The LR driver: it takes one token, and runs until it needs the next.
//!
//! The current state is kept apart, and goes on the stack only when a symbol is pushed over it.
//! So reductions leave the stack of states as it was when the token came, and an error can ask
//! exactly what else could have come. Only an empty rule overwrites a cell, and saves it first.

use crate::engine::{Halt, Language, Outcome, Token};
use crate::index::{Int, Reduction, State, Terminal};
use crate::lr::table::{Step, Table};
use crate::storage::Cells;
use crate::symbols::{Handle, Symbols};
use crate::target::PREFERS_SPEED;

/// A grammar with an LR table. In generated code it has no size, so the table's fields are constants.
pub trait Lr: Language {
    /// The width of a state.
    type State: Int;
    /// For each symbol on the stack, the state under it.
    type States: Cells<Self::State>;
    /// As `States` if empty rules can overwrite what errors need, and else left out.
    type Saved: Cells<Self::State>;
    /// One cell if there is `Saved`.
    type Intact: Cells<usize>;
    /// Room for the most empty rules that one token can pile up.
    type Scratch: Cells<Self::State>;
    /// Whether a rule uses `error`.
    const RECOVERS: bool = false;
    /// Whether the actions are few enough to be compiled twice.
    const HAS_FEW_RULES: bool = false;

    /// Whether the symbol by which `state` is entered has a type. Only recovery asks.
    fn holds_value(_state: State) -> bool {
        false
    }

    /// The table.
    fn table(&self) -> &impl Table;
}

/// The memory of an LR parse.
pub struct Stack<G: Lr> {
    start: G::State,
    state: G::State,
    /// The cells of `states` from here up to the mark have been moved to `saved`.
    intact: G::Intact,
    /// The values and spans.
    pub symbols: Symbols<G>,
    states: G::States,
    saved: G::Saved,
}

/// The stack as it was when a token came.
#[derive(Clone, Copy)]
pub struct Mark {
    depth: usize,
    state: State,
}

impl<G: Lr> Stack<G> {
    /// An empty stack in the state `start`.
    #[inline(always)]
    pub const fn new(start: G::State) -> Self {
        Self {
            start,
            state: start,
            intact: G::Intact::EMPTY,
            symbols: Symbols::EMPTY,
            states: G::States::EMPTY,
            saved: G::Saved::EMPTY,
        }
    }

    /// Chooses the state in which `restart` begins.
    pub(crate) fn choose_start(&mut self, start: G::State) {
        self.start = start;
    }

    /// Drops all symbols.
    #[inline(always)]
    pub(crate) fn restart(&mut self) {
        self.symbols.restart();
        self.state = self.start;
    }

    /// The current state.
    #[inline(always)]
    pub fn state(&self) -> State {
        State(self.state.get())
    }

    /// Stops in `state`, with `outcome`.
    #[inline(always)]
    pub fn rest(&mut self, state: State, outcome: Outcome<G>) -> Outcome<G> {
        self.state = Int::narrow(state.0);
        outcome
    }

    /// Notes the stack before a token is given to it.
    #[inline(always)]
    pub fn mark(&mut self) -> Mark {
        self.intact.store(0, self.symbols.depth);
        Mark { depth: self.symbols.depth, state: self.state() }
    }

    /// Records the state that the next symbol will lie on.
    #[inline(always)]
    fn cover(&mut self, state: State) -> Outcome<G> {
        if !(self.states.reach(self.symbols.depth) && self.saved.reach(self.symbols.depth)) {
            return Err(Halt::StackFull);
        }
        self.states.store(self.symbols.depth, Int::narrow(state.0));
        Ok(())
    }

    /// Pushes `token` over `state`.
    #[inline(always)]
    pub fn shift(&mut self, state: State, token: &mut Token<G::Value>) -> Outcome<G> {
        self.cover(state)?;
        if G::RECOVERS {
            self.symbols.steer(|recovery| recovery.quiet = recovery.quiet.saturating_sub(1));
        }
        self.symbols.shift(token)
    }

    /// Reduces in `state` by a rule of `length` symbols, and returns the state that it uncovers.
    #[inline(always)]
    pub fn reduce(
        &mut self,
        state: State,
        length: usize,
        action: impl FnOnce(&mut Symbols<G>, Handle) -> Outcome<G>,
    ) -> Outcome<G, State> {
        let under = self.uncover(state, length)?;
        self.symbols.reduce(length, action)?;
        Ok(under)
    }

    /// The state under the left side of a rule of `length` symbols.
    #[inline(always)]
    fn uncover(&mut self, state: State, length: usize) -> Outcome<G, State> {
        if G::HAS_EMPTY_RULES && length == 0 {
            while self.intact.load(0) > self.symbols.depth {
                let top: usize = self.intact.load(0).wrapping_sub(1);
                self.saved.store(top, self.states.load(top));
                self.intact.store(0, top);
            }
            self.cover(state)?;
        }
        Ok(State(self.states.load(self.symbols.depth.wrapping_sub(length)).get()))
    }

    /// Drops the top symbol. Returns false if there is none.
    pub(crate) fn pop(&mut self) -> bool {
        self.symbols
            .discard(G::holds_value(self.state()))
            .map(|place| self.state = self.states.load(place))
            .is_some()
    }

    /// Reduces until `token` can be shifted, shifts it, and makes the reductions that need no next.
    #[inline(always)]
    pub fn drive(
        &mut self,
        grammar: &G,
        token: &mut Token<G::Value>,
        mut action: impl FnMut(Reduction, &mut Symbols<G>, Handle) -> Outcome<G>,
    ) -> Outcome<G> {
        let table = grammar.table();
        let mut state = self.state();
        let mut is_taken = false;
        // A second copy of the reductions is predicted better.
        let has_second_loop = G::HAS_FEW_RULES && PREFERS_SPEED;
        let outcome = loop {
            let reduction = match table.forced(state) {
                Some(reduction) => reduction,
                None if is_taken || G::RECOVERS && self.symbols.recovery().drops_lookahead => {
                    break Ok(());
                }
                None => match table.step(state, token.terminal) {
                    Step::Reduce(reduction) => reduction,
                    Step::Shift(target) => {
                        self.shift(state, token)?;
                        (state, is_taken) = (target, true);
                        if has_second_loop { break Ok(()) } else { continue }
                    }
                    Step::Accept => break Err(Halt::Accept),
                    Step::Error => break Err(Halt::Reject),
                },
            };
            state = self.reduce_by(table, state, reduction, &mut action)?;
        };
        while let Some(reduction) = table.forced(state).filter(|_| has_second_loop) {
            state = self.reduce_by(table, state, reduction, &mut action)?;
        }
        self.rest(state, outcome)
    }

    /// Returns the state after the reduction.
    #[inline(always)]
    fn reduce_by(
        &mut self,
        table: &impl Table,
        state: State,
        reduction: Reduction,
        action: &mut impl FnMut(Reduction, &mut Symbols<G>, Handle) -> Outcome<G>,
    ) -> Outcome<G, State> {
        let length = table.length(reduction);
        let under: State = self.uncover(state, length)?;
        // The jump to the action is often mispredicted. A goto that comes first runs meanwhile.
        let early: Option<State> =
            if PREFERS_SPEED { Some(table.goto(under, reduction)) } else { None };
        self.symbols.reduce(
            length,
            #[inline(always)]
            |symbols, handle| action(reduction, symbols, handle),
        )?;
        Ok(match early {
            Some(next) => next,
            None => table.goto(under, reduction),
        })
    }

    /// Whether `terminal` could be shifted now.
    #[inline(always)]
    pub fn can_shift(&self, grammar: &G, terminal: Terminal) -> bool {
        self.simulate(grammar, self.symbols.depth, self.state(), usize::MAX, terminal)
    }

    /// Whether `terminal` could have been shifted in place of the token that came at `mark`.
    #[inline(always)]
    pub fn could_shift(&self, grammar: &G, mark: Mark, terminal: Terminal) -> bool {
        self.simulate(grammar, mark.depth, mark.state, self.intact.load(0), terminal)
    }

    /// Makes the reductions for `terminal` without touching the stack.
    #[inline]
    fn simulate(
        &self,
        grammar: &G,
        mut depth: usize,
        mut state: State,
        intact: usize,
        terminal: Terminal,
    ) -> bool {
        let table = grammar.table();
        let (mut scratch, mut piled) = (G::Scratch::EMPTY, 0_usize);
        loop {
            let reduction =
                match table.forced(state).map_or_else(|| table.step(state, terminal), Step::Reduce)
                {
                    Step::Reduce(reduction) => reduction,
                    Step::Shift(_) | Step::Accept => return true,
                    Step::Error => return false,
                };
            let length = table.length(reduction);
            if G::HAS_EMPTY_RULES && length == 0 {
                if !scratch.reach(piled) {
                    return false;
                }
                scratch.store(piled, Int::narrow(state.0));
                piled = piled.wrapping_add(1);
            } else {
                let removed = length.wrapping_sub(1);
                depth = depth.wrapping_sub(removed.saturating_sub(piled));
                piled = piled.saturating_sub(removed);
            }
            let under = match piled.checked_sub(1) {
                Some(top) => scratch.load(top),
                None if G::Saved::IS_USED && depth > intact => {
                    self.saved.load(depth.wrapping_sub(1))
                }
                None => self.states.load(depth.wrapping_sub(1)),
            };
            state = table.goto(State(under.get()), reduction);
        }
    }
}

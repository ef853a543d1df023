//! The format of the LR tables. `lalr-build` writes what this file reads.
//!
//! The layout is that of Kokol and Žumer, "Generiranje LALR tabel": the cells of the matrix that
//! are not empty go, row after row, into one vector, and an index says where each row starts.
//! Entries are sorted by symbol within a row, and each of their fields is an array of its own, so
//! that each has the smallest width that fits.

use crate::index::{Int, Reduction, State, Terminal, read, row_range};
use crate::search::{search, search_from_end};

/// What a state does with a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    /// Pushes it, and goes to this state.
    Shift(State),
    /// Reduces, and looks at it again.
    Reduce(Reduction),
    /// It is the end of a sentence.
    Accept,
    /// It cannot stand here.
    Error,
}

/// An LR table. Every layout of a grammar runs the same actions in the same order.
pub trait Table {
    /// The reduction of a state that has no other action, and so reads no token.
    fn forced(&self, state: State) -> Option<Reduction>;
    /// The action of a state that is not forced.
    fn step(&self, state: State, terminal: Terminal) -> Step;
    /// How many symbols a reduction takes off the stack.
    fn length(&self, reduction: Reduction) -> usize;
    /// The state after a reduction has uncovered `state`.
    fn goto(&self, state: State, reduction: Reduction) -> State;
}

/// The kind of an entry in the `plain` layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// Goto.
    G,
    /// Shift.
    S,
    /// Reduce.
    R,
    /// Accept.
    A,
    /// An error by `%nonassoc`, which the default reduction must not cover.
    E,
}

/// The `plain` layout: the paper's table. As there, states, symbols, rules and entries count from
/// 1, and rule 1 is the added start rule. A [`State`] or a [`Reduction`] is that number less one.
pub struct Plain<'a, I, S, T, L> {
    /// Where each state's row starts, and where the last ends.
    pub index: &'a [I],
    /// Each entry's symbol: the nonterminals come first, then the terminals, then the end marker.
    pub symbols: &'a [S],
    /// Each entry's kind.
    pub kinds: &'a [Kind],
    /// Each entry's state or rule.
    pub targets: &'a [T],
    /// Each rule's length.
    pub lengths: &'a [L],
    /// Each rule's left side.
    pub lefts: &'a [S],
    /// Twice each state's default rule, or 0; one more if the state reads no token.
    pub defaults: &'a [T],
    /// The symbol of each [`Terminal`].
    pub codes: &'a [S],
}

impl<I: Int, S: Int, T: Int, L: Int> Plain<'_, I, S, T, L> {
    #[inline]
    fn find(&self, state: State, symbol: usize) -> Option<(Kind, usize)> {
        let (start, end) = row_range(self.index, state.0)?;
        let entry =
            search(self.symbols, (start.wrapping_sub(1), end.wrapping_sub(1)), symbol, usize::MAX)?;
        Some((*self.kinds.get(entry)?, read(self.targets, entry).wrapping_sub(1)))
    }

    #[inline(always)]
    fn default(&self, state: State) -> Option<Reduction> {
        (read(self.defaults, state.0) / 2).checked_sub(1).map(Reduction)
    }
}

impl<I: Int, S: Int, T: Int, L: Int> Table for Plain<'_, I, S, T, L> {
    #[inline(always)]
    fn forced(&self, state: State) -> Option<Reduction> {
        if read(self.defaults, state.0) % 2 == 1 { self.default(state) } else { None }
    }

    #[inline(always)]
    fn step(&self, state: State, terminal: Terminal) -> Step {
        match self.find(state, read(self.codes, terminal.0)) {
            Some((Kind::S, target)) => Step::Shift(State(target)),
            Some((Kind::R, target)) => Step::Reduce(Reduction(target)),
            Some((Kind::A, _)) => Step::Accept,
            Some((Kind::E | Kind::G, _)) => Step::Error,
            None => self.default(state).map_or(Step::Error, Step::Reduce),
        }
    }

    #[inline(always)]
    fn length(&self, reduction: Reduction) -> usize {
        read(self.lengths, reduction.0)
    }

    #[inline(always)]
    fn goto(&self, state: State, reduction: Reduction) -> State {
        State(self.find(state, read(self.lefts, reduction.0)).map_or(0, |(_, target)| target))
    }
}

/// A sparse matrix of targets, by row and symbol.
pub trait Rows {
    /// The target in a cell. Where a cell is never asked for, there may be any.
    fn find(&self, row: usize, symbol: usize) -> Option<usize>;

    /// The goto of `row` on the nonterminal `left`, whose symbol is `symbol`.
    #[inline(always)]
    fn find_goto(&self, row: usize, _left: usize, symbol: usize) -> Option<usize> {
        self.find(row, symbol)
    }
}

/// Rows under an index, of which some store only how they differ from another.
#[derive(Clone, Copy)]
pub struct Linear<'a, I, S, T, P> {
    /// Where each row starts, and where the last ends. Rows beyond it are empty.
    pub index: &'a [I],
    /// Each entry's symbol.
    pub symbols: &'a [S],
    /// Each entry's target.
    pub targets: &'a [T],
    /// For the rows from `first_child` on, the row that has the entries which they lack.
    pub parents: &'a [P],
    /// The first row with a parent.
    pub first_child: usize,
    /// The most entries in a row, so that no code is spent on longer ones.
    pub longest_row: usize,
}

impl<I: Int, S: Int, T: Int, P: Int> Linear<'_, I, S, T, P> {
    /// The target of the first entry that `search` finds in the row and its ancestors.
    #[inline(always)]
    fn inherited(
        &self,
        mut row: usize,
        search: impl Fn((usize, usize)) -> Option<usize>,
    ) -> Option<usize> {
        loop {
            if let Some(entry) = search(row_range(self.index, row)?) {
                return Some(read(self.targets, entry));
            }
            row = self.parents.get(row.wrapping_sub(self.first_child))?.get();
        }
    }
}

impl<I: Int, S: Int, T: Int, P: Int> Rows for Linear<'_, I, S, T, P> {
    #[inline(always)]
    fn find(&self, row: usize, symbol: usize) -> Option<usize> {
        self.inherited(
            row,
            #[inline(always)]
            |entries| search(self.symbols, entries, symbol, self.longest_row),
        )
    }

    #[inline(always)]
    fn find_goto(&self, row: usize, _left: usize, symbol: usize) -> Option<usize> {
        self.inherited(
            row,
            #[inline(always)]
            |entries| search_from_end(self.symbols, entries, symbol),
        )
    }
}

/// Rows laid over one another so that their entries miss each other, as by Tarjan and Yao,
/// "Storing a Sparse Table" (CACM, 1979). A cell is found in constant time.
pub struct Displaced<'a, I, S, T> {
    /// Where each row's symbol 0 is. Only equal rows have the same.
    pub offsets: &'a [I],
    /// Gotos would make equal rows differ, so from this row on each nonterminal has one, whose
    /// symbols are states.
    pub first_column: usize,
    /// The symbol of the entry in each place.
    pub symbols: &'a [S],
    /// The target of the entry in each place.
    pub targets: &'a [T],
}

impl<I: Int, S: Int, T: Int> Rows for Displaced<'_, I, S, T> {
    #[inline(always)]
    fn find(&self, row: usize, symbol: usize) -> Option<usize> {
        let place = self.offsets.get(row)?.get().wrapping_add(symbol);
        if self.symbols.get(place)?.get() == symbol {
            Some(read(self.targets, place))
        } else {
            None
        }
    }

    #[inline(always)]
    fn find_goto(&self, row: usize, left: usize, _symbol: usize) -> Option<usize> {
        self.find(self.first_column.wrapping_add(left), row)
    }
}

/// The `compact` layout over [`Linear`] rows, and the tables of `fast` over [`Displaced`] ones.
pub struct Compact<'a, R, T, L, N> {
    /// The actions that are not their state's default, and the gotos that are not their nonterminal's.
    pub rows: R,
    /// Each reduction's length.
    pub lengths: &'a [L],
    /// Each reduction's left side.
    pub lefts: &'a [N],
    /// Each nonterminal's default goto.
    pub gotos: &'a [T],
    /// What the symbols and targets mean.
    pub numbering: Numbering,
}

/// [`Compact`]'s entries have no kind, and its states no default, because a target's number tells both:
///
/// | from | the target is |
/// |---|---|
/// | 0 | a state with no default reduction |
/// | `first_default` | a state with one |
/// | `first_forced` | a state that only reduces; most have no row, which fuses shift and reduce |
/// | `first_reduce` | a reduction, without a shift |
/// | `accept` | accept; the next is an error, and the one after undoes a parent's entry |
///
/// From `first_default` on, each target has a [`Reduction`] of its own: its distance from there.
#[derive(Clone, Copy, Debug)]
pub struct Numbering {
    /// The symbol of nonterminal 0. A terminal's symbol is its number.
    pub first_nonterminal: usize,
    /// Only the nonterminals below this have entries.
    pub nonterminals_in_rows: usize,
    /// See the table above.
    pub first_default: usize,
    /// See the table above.
    pub first_forced: usize,
    /// See the table above.
    pub first_reduce: usize,
    /// See the table above.
    pub accept: usize,
    /// False if no entry has a target after `accept`, so that no code is spent on those.
    pub goes_past_accept: bool,
}

impl<R: Rows, T: Int, L: Int, N: Int> Table for Compact<'_, R, T, L, N> {
    #[inline(always)]
    fn forced(&self, state: State) -> Option<Reduction> {
        let Numbering { first_default, first_forced, .. } = self.numbering;
        (state.0 >= first_forced).then_some(Reduction(state.0.wrapping_sub(first_default)))
    }

    #[inline(always)]
    fn step(&self, state: State, terminal: Terminal) -> Step {
        let Numbering { first_default, first_reduce, accept, goes_past_accept, .. } =
            self.numbering;
        match self.rows.find(state.0, terminal.0) {
            Some(target) if target < first_reduce => Step::Shift(State(target)),
            Some(target) if target < accept => {
                Step::Reduce(Reduction(target.wrapping_sub(first_default)))
            }
            Some(target) if target == accept || !goes_past_accept => Step::Accept,
            Some(target) if target == accept.wrapping_add(1) => Step::Error,
            _ => state
                .0
                .checked_sub(first_default)
                .map_or(Step::Error, |own| Step::Reduce(Reduction(own))),
        }
    }

    #[inline(always)]
    fn length(&self, reduction: Reduction) -> usize {
        read(self.lengths, reduction.0)
    }

    #[inline(always)]
    fn goto(&self, state: State, reduction: Reduction) -> State {
        let Numbering { first_nonterminal, nonterminals_in_rows, .. } = self.numbering;
        let left: usize = read(self.lefts, reduction.0);
        let exception: Option<usize> = if left < nonterminals_in_rows {
            self.rows.find_goto(state.0, left, first_nonterminal.wrapping_add(left))
        } else {
            None
        };
        State(exception.unwrap_or_else(|| read(self.gotos, left)))
    }
}

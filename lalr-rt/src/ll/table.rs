//! The format of the LL(1) table. `lalr-build` writes what this file reads.
//!
//! The right sides lie one after another in `code`. The matrix of goals by tokens is linearised as
//! the LR tables are, and holds only the cells that come from FIRST: those from FOLLOW all name the
//! same production, which is the goal's default.

use crate::index::{Int, Reduction, Terminal, read};
use crate::lr::Rows;

/// A nonterminal of the rewritten grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goal(pub usize);

/// A place in a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position(pub usize);

impl Position {
    /// The place after this one.
    #[inline(always)]
    pub fn next(self) -> Self {
        Self(self.0.wrapping_add(1))
    }
}

/// What stands at a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// The end of a right side.
    Return,
    /// A token.
    Match(Terminal),
    /// A nonterminal.
    Expand(Goal),
    /// The marker of a rule of the grammar as it was written.
    Reduce(Reduction),
}

/// An LL(1) table.
pub trait Predict {
    /// The end marker.
    fn end(&self) -> Terminal;
    /// What stands at `position`.
    fn instruction(&self, position: Position) -> Instruction;
    /// The right side of `goal` that can begin with `terminal`.
    fn beginning_with(&self, goal: Goal, terminal: Terminal) -> Option<Position>;
    /// The right side of `goal` that can be empty.
    fn empty(&self, goal: Goal) -> Option<Position>;
    /// The right side of a goal that has no other, and so reads no token.
    fn only(&self, goal: Goal) -> Option<Position>;
    /// How many symbols a reduction takes off the stack.
    fn length(&self, reduction: Reduction) -> usize;
}

/// The table. Goals are in this order: those with a choice, of which the nullable ones are last,
/// and then those without, of which the nullable ones are first.
#[derive(Clone, Copy)]
pub struct Predictive<'a, R, P, C, L> {
    /// For each goal and each token of its FIRST, the position of a right side.
    pub rows: R,
    /// From `first_nullable` on, each goal's empty or only right side.
    pub defaults: &'a [P],
    /// 0 for a return, then a number for each terminal, each goal and each reduction.
    pub code: &'a [C],
    /// Each reduction's length.
    pub lengths: &'a [L],
    /// The code of goal 0.
    pub first_goal: usize,
    /// The code of reduction 0.
    pub first_reduction: usize,
    /// The first nullable goal.
    pub first_nullable: usize,
    /// The goal after the last nullable one.
    pub after_nullable: usize,
    /// The first goal without a choice.
    pub first_forced: usize,
}

impl<R, P: Int, C, L> Predictive<'_, R, P, C, L> {
    #[inline(always)]
    fn default(&self, goal: Goal) -> Position {
        Position(read(self.defaults, goal.0.wrapping_sub(self.first_nullable)))
    }
}

impl<R: Rows, P: Int, C: Int, L: Int> Predict for Predictive<'_, R, P, C, L> {
    #[inline(always)]
    fn end(&self) -> Terminal {
        Terminal(self.first_goal.wrapping_sub(2))
    }

    #[inline(always)]
    fn instruction(&self, position: Position) -> Instruction {
        match read(self.code, position.0) {
            0 => Instruction::Return,
            code if code < self.first_goal => Instruction::Match(Terminal(code.wrapping_sub(1))),
            code if code < self.first_reduction => {
                Instruction::Expand(Goal(code.wrapping_sub(self.first_goal)))
            }
            code => Instruction::Reduce(Reduction(code.wrapping_sub(self.first_reduction))),
        }
    }

    #[inline]
    fn beginning_with(&self, goal: Goal, terminal: Terminal) -> Option<Position> {
        self.rows.find(goal.0, terminal.0).map(Position)
    }

    #[inline(always)]
    fn empty(&self, goal: Goal) -> Option<Position> {
        (self.first_nullable..self.after_nullable).contains(&goal.0).then(|| self.default(goal))
    }

    #[inline(always)]
    fn only(&self, goal: Goal) -> Option<Position> {
        (goal.0 >= self.first_forced).then(|| self.default(goal))
    }

    #[inline(always)]
    fn length(&self, reduction: Reduction) -> usize {
        read(self.lengths, reduction.0)
    }
}

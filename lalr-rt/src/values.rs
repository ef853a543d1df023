//! The values of the symbols on the stack. Only those that have a type have a cell.
//!
//! A cell is a union of all types, but a value is moved in or out at its own size. For that no
//! cell is ever dropped on the way, as the compiler would then keep it whole in memory.

use core::mem::{forget, needs_drop, replace};

use crate::language::{Halt, Language, Outcome};
use crate::storage::{Blank, Cells};

/// No cell from `held` up holds anything that needs dropping.
// The array comes last, so the compiler sees that no store into it can change the count.
#[repr(C)]
pub struct Values<L: Language> {
    held: usize,
    cells: L::Values,
}

impl<L: Language> Values<L> {
    pub(crate) const EMPTY: Self = Self { held: 0, cells: L::Values::EMPTY };

    /// The cells of the top `N` values, which are all to be taken. The first `kept` get new ones.
    #[inline(always)]
    pub fn top<const N: usize>(&mut self, kept: usize) -> Option<&mut [L::Value; N]> {
        let base = self.held.wrapping_sub(N);
        self.held = base.wrapping_add(kept);
        self.cells.run(base)
    }

    /// Adds a cell, for [`fill`].
    #[inline(always)]
    pub fn open(&mut self) -> Outcome<L, &mut L::Value> {
        let place = self.held;
        if !self.cells.reach(place) {
            return Err(Halt::StackFull);
        }
        self.held = place.wrapping_add(1);
        self.cells.cell_mut(place).ok_or(Halt::StackFull)
    }

    /// Moves out the start symbol's value, once its sentence is accepted.
    #[inline(always)]
    pub(crate) fn take_result(&mut self) -> L::Value {
        match self.cells.cell_mut(0) {
            Some(cell) => cell.take(),
            None => Blank::BLANK,
        }
    }

    /// Drops the top value.
    pub(crate) fn discard(&mut self) {
        if let Some([cell]) = self.top(0) {
            *cell = Blank::BLANK;
        }
    }

    /// Drops all values.
    #[inline(always)]
    pub(crate) fn clear(&mut self) {
        while needs_drop::<L::Value>() && self.held > 0 {
            self.discard();
        }
        self.held = 0;
    }
}

/// Puts a value into a cell that holds none.
#[inline(always)]
pub fn fill<V>(cell: &mut V, value: V) {
    forget(replace(cell, value));
}

/// Returns from an action whose value is not of its symbol's type, which the tables rule out.
#[inline(always)]
pub fn mistyped<V, T: Default, E>(value: V) -> Result<T, E> {
    forget(value);
    Ok(T::default())
}

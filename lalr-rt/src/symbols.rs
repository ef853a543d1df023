//! The values and spans of the symbols on the stack, which actions work on.

use crate::engine::{Halt, Language, Outcome, Token};
use crate::storage::{Blank, Cells, Span};

/// Only the symbols that have a type have a cell among the values. No cell from `held` up holds
/// anything that needs dropping.
///
/// The arrays come last, so the compiler sees that no store into them can change the counts.
#[repr(C)]
pub struct Symbols<L: Language> {
    pub(crate) depth: usize,
    held: usize,
    /// What actions say to the recovery from errors.
    pub recovery: L::Recovery,
    values: L::Values,
    spans: L::Spans,
}

/// The state of yacc's recovery, as far as actions can steer it.
#[derive(Clone, Copy)]
pub struct Recovery {
    /// How many tokens must yet be shifted before an error is reported again.
    pub(crate) quiet: u8,
    pub(crate) drops_lookahead: bool,
}

impl Blank for Recovery {
    const BLANK: Self = Self { quiet: 0, drops_lookahead: false };
}

impl Recovery {
    /// `yyerrok`
    pub fn errok(&mut self) {
        self.quiet = 0;
    }

    /// `yyclearin`
    pub fn clearin(&mut self) {
        self.drops_lookahead = true;
    }
}

/// Where a rule's right side stands.
#[derive(Clone, Copy)]
pub struct Handle {
    /// The position of its first symbol, which the left side takes.
    pub base: usize,
    /// `@$`
    pub span: Span,
}

impl Handle {
    /// The position `offset` symbols after the first, or for a mid-rule action before its own.
    #[inline(always)]
    pub fn nth(self, offset: isize) -> usize {
        self.base.wrapping_add_signed(offset)
    }
}

impl<L: Language> Symbols<L> {
    /// An empty stack.
    pub const EMPTY: Self = Self {
        depth: 0,
        held: 0,
        recovery: L::Recovery::EMPTY,
        values: L::Values::EMPTY,
        spans: L::Spans::EMPTY,
    };

    #[inline(always)]
    pub(crate) fn recovery(&self) -> Recovery {
        self.recovery.load(0)
    }

    /// Changes the state of the recovery, if there is one.
    #[inline(always)]
    pub(crate) fn steer(&mut self, change: impl FnOnce(&mut Recovery)) {
        if let Some(recovery) = self.recovery.cell_mut(0) {
            change(recovery);
        }
    }

    /// The place above the top symbol, from which a `%raw` looks back.
    #[inline(always)]
    pub fn above(&self) -> Handle {
        Handle { base: self.depth, span: Span::BLANK }
    }

    /// How many symbols there are.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Moves out the value at `position`, counted from the bottom.
    #[inline(always)]
    pub fn take(&mut self, position: usize) -> L::Value {
        match self.values.cell_mut(position) {
            Some(value) => value.take(),
            None => L::Value::BLANK,
        }
    }

    /// Moves out the value that has `above` others over it, for [`give_back`](Self::give_back).
    #[inline(always)]
    pub fn borrow(&mut self, above: usize) -> L::Value {
        self.take(self.held.wrapping_sub(1).wrapping_sub(above))
    }

    /// Moves a borrowed value in again.
    #[inline(always)]
    pub fn give_back(&mut self, above: usize, value: L::Value) {
        self.values.store(self.held.wrapping_sub(1).wrapping_sub(above), value);
    }

    /// Takes the top value off.
    #[inline(always)]
    pub fn pop(&mut self) -> L::Value {
        self.held = self.held.wrapping_sub(1);
        self.take(self.held)
    }

    /// Puts a value where one has been popped.
    #[inline(always)]
    pub fn refill(&mut self, value: L::Value) {
        self.values.store(self.held, value);
        self.held = self.held.wrapping_add(1);
    }

    /// Puts a value on top.
    #[inline(always)]
    pub fn push(&mut self, value: L::Value) -> Outcome<L> {
        if !self.values.reach(self.held) {
            return Err(Halt::StackFull);
        }
        self.refill(value);
        Ok(())
    }

    /// Drops all values, where no action runs to take them.
    #[inline(always)]
    pub fn drop_values(&mut self) {
        while core::mem::needs_drop::<L::Value>() && self.held > 0 {
            self.pop();
        }
        self.held = 0;
    }

    /// A symbol's span. It is empty if the grammar keeps none.
    #[inline(always)]
    pub fn span(&self, position: usize) -> Span {
        self.spans.load(position)
    }

    /// The span of the top symbol, or after a failed action that of its rule.
    #[inline(always)]
    pub fn top_span(&self) -> Option<Span> {
        self.spans.cell(self.depth.checked_sub(1)?).copied()
    }

    /// Adds a symbol, without its value.
    #[inline(always)]
    fn open(&mut self, span: Span) -> Outcome<L> {
        if !self.spans.reach(self.depth) {
            return Err(Halt::StackFull);
        }
        self.spans.store(self.depth, span);
        self.depth = self.depth.wrapping_add(1);
        Ok(())
    }

    /// Adds a token.
    #[inline(always)]
    pub fn shift(&mut self, token: &mut Token<L::Value>) -> Outcome<L> {
        self.open(token.span)?;
        if L::has_value(token.terminal) { self.push(token.value.take()) } else { Ok(()) }
    }

    /// Replaces the top `length` symbols by one. `action` does the same with their values.
    #[inline(always)]
    pub fn reduce(
        &mut self,
        length: usize,
        action: impl FnOnce(&mut Self, Handle) -> Outcome<L>,
    ) -> Outcome<L> {
        let base = self.depth.wrapping_sub(length);
        if L::HAS_EMPTY_RULES && length == 0 {
            self.open(Span::at(self.top_span().map_or(0, |before| before.end)))?;
        }
        let span = self.span_from(base);
        if let Err(halt) = action(self, Handle { base, span }) {
            self.spans.store(self.depth.wrapping_sub(1), span);
            return Err(halt);
        }
        self.spans.store(base, span);
        self.depth = base.wrapping_add(1);
        Ok(())
    }

    /// An empty symbol lies at the end of the token before it, so the span must not start there.
    #[inline(always)]
    fn span_from(&self, mut first: usize) -> Span {
        let last = self.depth.wrapping_sub(1);
        while L::Spans::IS_USED
            && L::HAS_EMPTY_RULES
            && first < last
            && self.span(first).start == self.span(first).end
        {
            first = first.wrapping_add(1);
        }
        Span { start: self.span(first).start, end: self.span(last).end }
    }

    /// Drops the top symbol, and returns its place.
    pub(crate) fn discard(&mut self, has_value: bool) -> Option<usize> {
        self.depth = self.depth.checked_sub(1)?;
        if has_value {
            self.pop();
        }
        Some(self.depth)
    }

    /// Drops all symbols.
    #[inline(always)]
    pub fn restart(&mut self) {
        self.drop_values();
        self.depth = 0;
        self.recovery.store(0, Recovery::BLANK);
    }
}

/// What a list's `push` can return: nothing if it always has room, or else the item that had none.
pub trait Room {
    /// Fails if the item was refused.
    fn or_full<E>(self) -> Result<(), Halt<E>>;
}

impl Room for () {
    #[inline(always)]
    fn or_full<E>(self) -> Result<(), Halt<E>> {
        Ok(())
    }
}

impl<T> Room for Result<(), T> {
    #[inline(always)]
    fn or_full<E>(self) -> Result<(), Halt<E>> {
        self.map_err(|_| Halt::ListFull)
    }
}

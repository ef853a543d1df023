//! The bytes of a `%raw`, which pass by the lexer and mostly by the buffer.

use super::{Gap, Stream, no_token};
use crate::actions::Actions;
use crate::engine::{Engine, Halt};
use crate::index::Terminal;

impl<E: Engine, const LONGEST: usize, const N: usize> Stream<E, LONGEST, N> {
    /// Passes on what has come of a `%raw`. Succeeds after its last byte.
    #[inline(always)]
    pub(super) fn payload(
        &mut self,
        raw: Terminal,
        input: &mut &[u8],
        is_last: bool,
        actions: &mut impl for<'t> Actions<'t, E>,
    ) -> Result<(), Gap<E>> {
        if self.raw_left == 0 {
            let count = actions.raw(&mut self.engine, raw, None);
            let fault = |halt: Halt<_>| Gap::Fault(no_token::<E>(), halt.error(self.span(0)));
            self.raw_left = count.map_err(fault)?;
        }
        let whole = self.span(self.scan.at.saturating_add(self.raw_left));
        let taken = self.take_payload(input, |engine, piece| {
            let taken = actions.raw(engine, raw, Some(piece));
            taken.map(|_| ()).map_err(|halt| Gap::Fault(raw, halt.error(whole)))
        });
        if is_last && matches!(taken, Err(Gap::Starved)) {
            (self.position, self.scan.at, self.raw_left) = (self.span(self.scan.at).end, 0, 0);
        }
        taken
    }

    /// Gives `take` the rest of a `%raw`: what the buffer holds of it, then what `input` does.
    #[inline(always)]
    pub(super) fn take_payload(
        &mut self,
        input: &mut &[u8],
        mut take: impl FnMut(&mut E, &[u8]) -> Result<(), Gap<E>>,
    ) -> Result<(), Gap<E>> {
        while self.raw_left > 0 {
            let held = self.buffer.get(..self.filled).unwrap_or_default();
            let source = if held.is_empty() { *input } else { held };
            let piece = source.get(..self.raw_left).unwrap_or(source);
            let length = piece.len();
            if length == 0 {
                return Err(Gap::Starved);
            }
            let taken = take(&mut self.engine, piece);
            if self.filled == 0 {
                *input = input.get(length..).unwrap_or_default();
            }
            let position = self.position;
            self.shift_out(length);
            self.position = position;
            self.scan.at = self.scan.at.wrapping_add(length);
            self.raw_left = self.raw_left.wrapping_sub(length);
            taken?;
        }
        Ok(())
    }
}

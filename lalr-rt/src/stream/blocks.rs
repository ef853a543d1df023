//! `%if` and the actions of skips, in a stream.

use super::{Gap, Next, Stream, Streaming};
use crate::actions::{Actions, Call};
use crate::flaw::Flaw;
use crate::language::{Language, no_token};
use crate::recogniser::Recogniser;
use crate::storage::{Blank, Cells};
use crate::token::Token;

impl<L: Language, R: Recogniser, X: Streaming, const N: usize> Stream<L, R, X, N> {
    /// Gives `next` back, unless it is a skip or its `%if` fails.
    #[inline(always)]
    pub(super) fn run_blocks(
        &mut self,
        next: Next,
        flaw: &Option<Flaw>,
        actions: &mut impl for<'t> Actions<'t, L, R>,
    ) -> Result<Next, Gap<L>> {
        if flaw.is_some() {
            return Ok(next);
        }
        if X::Struck::IS_USED
            && let Some(condition) = self.call(Call::Condition, next, actions)?
            && self.struck.cell_mut(0).is_some_and(|struck| struck.add(condition))
        {
            (self.scan.state, self.scan.at) = (self.start, Blank::BLANK);
            return Err(Gap::NotYet);
        }
        if next.terminal < X::LEXER.tables().skip() {
            return Ok(next);
        }
        self.call(Call::Skip, next, actions)?;
        self.consume(next.length);
        Err(Gap::NotYet)
    }

    #[inline(always)]
    fn call(
        &mut self,
        call: Call<'static>,
        next: Next,
        actions: &mut impl for<'t> Actions<'t, L, R>,
    ) -> Result<Option<usize>, Gap<L>> {
        let (span, bytes) = (self.span(next.length), Self::first(&self.buffer, next.length));
        let mut token = Token { bytes, ..Token::bare(next.terminal, span) };
        let answer = actions.extend(&mut self.machine, call, &mut token);
        drop(token);
        answer.map_err(|halt| {
            // Else the next sentence would fail on the same text.
            self.consume(next.length);
            Gap::Fault(no_token::<L::Names>(), self.machine.failure(halt, span))
        })
    }
}

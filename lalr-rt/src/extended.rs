//! Lexing text in which the user's code has a say: `%if`, `%scan`, `%external` and actions on skips.

use crate::actions::{Actions, Call};
use crate::flaw::{Flaw, Unexpected};
use crate::language::{ErrorOf, Language, no_token};
use crate::lexer::{Breakage, Entry, Lexer, Struck};
use crate::machine::Machine;
use crate::recogniser::Recogniser;
use crate::storage::Span;
use crate::text::Text;
use crate::token::{Token, TokenOf};
use crate::utf8::first_character;

/// How many more empty tokens `%external` may give at one position, so that a parse always ends.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    at: usize,
    left: usize,
}

impl Allowance {
    pub(crate) const NEW: Self = Self { at: usize::MAX, left: 0 };

    fn takes_one(&mut self, at: usize, depth: usize) -> bool {
        if self.at != at {
            *self = Self { at, left: depth.saturating_add(1) };
        }
        let has_one = self.left > 0;
        self.left = self.left.saturating_sub(1);
        has_one
    }
}

/// The text, and all that its next token depends on.
pub(crate) struct Extended<'a, 't, L: Language, R, X, A> {
    pub text: &'a mut Text<'t, L::Trails>,
    pub machine: &'a mut Machine<L, R>,
    pub lexer: &'a X,
    pub actions: &'a mut A,
}

type Next<'t, L> = Result<TokenOf<'t, L, true>, ErrorOf<L>>;

impl<'t, L: Language, R: Recogniser, X: Lexer, A: Actions<'t, L, R>> Extended<'_, 't, L, R, X, A> {
    /// The next token that is not skipped, from the lexer's state `start`.
    #[inline(always)]
    pub fn next(&mut self, start: Entry, allowance: &mut Allowance) -> Next<'t, L> {
        let tables = self.lexer.tables();
        loop {
            if tables.shape.blocks.has_externals
                && let Some(token) = self.external(allowance)?
            {
                return Ok(token);
            }
            let mut token = self.matched(start)?;
            if tables.shape.blocks.has_scans && token.flaw.is_none() {
                match self.call(Call::Scan(self.text.rest()), &mut token)? {
                    Some(0) => {}
                    more => token = self.lengthened(token, more),
                }
            }
            if token.terminal < tables.skip() {
                return Ok(token);
            }
            self.call(Call::Skip, &mut token)?;
        }
    }

    #[inline(always)]
    fn call(
        &mut self,
        call: Call<'t>,
        token: &mut TokenOf<'t, L, true>,
    ) -> Result<Option<usize>, ErrorOf<L>> {
        let answer = self.actions.extend(self.machine, call, token);
        answer.map_err(|halt| self.machine.failure(halt, token.span))
    }

    /// The best match of those whose `%if` holds.
    #[inline(always)]
    fn matched(&mut self, start: Entry) -> Next<'t, L> {
        let (tables, mut struck) = (self.lexer.tables(), Struck::NONE);
        loop {
            let recogniser = &mut self.machine.recogniser;
            let mut token = self.text.next(self.lexer, start, &mut |terminal| {
                struck.allows(tables, terminal).unwrap_or_else(|| recogniser.can_shift(terminal))
            });
            if !tables.shape.blocks.has_conditions {
                return Ok(token);
            }
            if token.flaw.is_some() {
                // A token that was struck has begun nothing.
                let flaw =
                    if struck.is_any() { Some(Flaw::at_start(token.bytes)) } else { token.flaw };
                return Ok(Token { flaw, ..token });
            }
            match self.call(Call::Condition, &mut token)? {
                Some(condition) if struck.add(condition) => self.text.at = token.span.start,
                _ => return Ok(token),
            }
        }
    }

    /// The token with `more` bytes, or an error that covers the rest if there are not so many.
    /// It is rare, but a call with `&mut self` would keep the parser out of the registers for every token.
    #[inline(always)]
    fn lengthened(
        &mut self,
        token: TokenOf<'t, L, true>,
        more: Option<usize>,
    ) -> TokenOf<'t, L, true> {
        let more = more.filter(|&more| more <= self.text.rest().len());
        let end = token.span.end.saturating_add(more.unwrap_or(self.text.rest().len()));
        self.text.at = token.span.start;
        let whole = self.text.take(token.terminal, end);
        if more.is_some() {
            let bytes = if token.is_external() { token.bytes } else { whole.bytes };
            return Token { span: whole.span, bytes, ..token };
        }
        let within = token.terminal.min(self.lexer.tables().skip());
        let flaw = Flaw::new(Unexpected::End, Breakage { length: whole.bytes.len(), within });
        Token { terminal: no_token::<L::Names>(), flaw: Some(flaw), ..whole }
    }

    #[inline(always)]
    fn external(
        &mut self,
        allowance: &mut Allowance,
    ) -> Result<Option<TokenOf<'t, L, true>>, ErrorOf<L>> {
        let (at, rest) = (self.text.at, self.text.rest());
        let mut token = Token::bare(no_token::<L::Names>(), Span::at(at));
        let Some(length) = self.call(Call::External(rest), &mut token)? else { return Ok(None) };
        if length > 0 || allowance.takes_one(at, self.machine.recogniser.depth()) {
            return Ok(Some(self.lengthened(token, Some(length))));
        }
        // At the end of the input there is nothing to drop, so recovery could not get past it.
        let token = self.text.take(
            no_token::<L::Names>(),
            at.saturating_add(first_character(rest).1.max(1).min(rest.len())),
        );
        let token = Token { flaw: Some(Flaw::at_start(rest)), ..token };
        if rest.is_empty() { Err(self.machine.fatal(&token)) } else { Ok(Some(token)) }
    }
}

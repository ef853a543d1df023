//! The user's code, as the built-in lexer calls it.

use crate::engine::{Engine, Halt, Outcome, Pushed, Token, ValueOf};
use crate::index::Terminal;
use crate::storage::Span;
use crate::target::PREFERS_SPEED;

/// The text of a token.
#[derive(Clone, Copy)]
pub struct Lexeme<'t> {
    /// `$bytes`
    pub bytes: &'t [u8],
    /// `@$`
    pub span: Span,
    /// The whole input if it is known to be UTF-8, and else empty.
    checked: &'t str,
}

impl<'t> Lexeme<'t> {
    /// The token at `span` in `input`, of which `checked` is [`checked_text`] or empty.
    #[inline(always)]
    pub fn new(input: &'t [u8], checked: &'t str, span: Span) -> Self {
        Self { bytes: input.get(span.range()).unwrap_or_default(), span, checked }
    }

    #[inline(always)]
    pub(crate) fn loose(bytes: &'t [u8], span: Span) -> Self {
        Self { bytes, span, checked: "" }
    }

    /// `$text`. The generator allows it only where the pattern matches nothing but UTF-8.
    #[inline(always)]
    pub fn text(self) -> &'t str {
        match self.checked.get(self.span.range()) {
            Some(text) if PREFERS_SPEED => text,
            _ => core::str::from_utf8(self.bytes).unwrap_or_default(),
        }
    }
}

/// One check of the whole input is much faster than one for each token. Small targets save its code.
#[inline(always)]
pub fn checked_text(input: &[u8]) -> &str {
    if PREFERS_SPEED { core::str::from_utf8(input).unwrap_or_default() } else { "" }
}

/// The user's code, for text that lives for `'t`.
pub trait Actions<'t, E: Engine> {
    /// Gives `engine` a token.
    fn push(&mut self, engine: &mut E, token: Token<ValueOf<E>>) -> Pushed<E::Language>;
    /// Makes a token's value.
    fn value(&mut self, terminal: Terminal, lexeme: Lexeme<'t>)
    -> Outcome<E::Language, ValueOf<E>>;
    /// With no piece, gives the count of the `%raw` that is `terminal`. With one, takes that piece.
    fn raw(
        &mut self,
        engine: &mut E,
        terminal: Terminal,
        piece: Option<&'t [u8]>,
    ) -> Outcome<E::Language, usize>;
}

/// [`Actions`] made of functions, so that the parameters' types need no names.
pub struct Hooks<P, Push, Value, Raw>(pub P, pub Push, pub Value, pub Raw);

impl<'t, E: Engine, P, Push, Value, Raw> Actions<'t, E> for Hooks<P, Push, Value, Raw>
where
    Push: Fn(&mut P, &mut E, Token<ValueOf<E>>) -> Pushed<E::Language>,
    Value: Fn(&mut P, Terminal, Lexeme<'t>) -> Outcome<E::Language, ValueOf<E>>,
    Raw: Fn(&mut P, &mut E, Terminal, Option<&'t [u8]>) -> Outcome<E::Language, usize>,
{
    #[inline(always)]
    fn push(&mut self, engine: &mut E, token: Token<ValueOf<E>>) -> Pushed<E::Language> {
        self.1(&mut self.0, engine, token)
    }

    #[inline(always)]
    fn value(
        &mut self,
        terminal: Terminal,
        lexeme: Lexeme<'t>,
    ) -> Outcome<E::Language, ValueOf<E>> {
        self.2(&mut self.0, terminal, lexeme)
    }

    #[inline(always)]
    fn raw(
        &mut self,
        engine: &mut E,
        terminal: Terminal,
        piece: Option<&'t [u8]>,
    ) -> Outcome<E::Language, usize> {
        self.3(&mut self.0, engine, terminal, piece)
    }
}

/// The count of a `%raw`: any integer, or a reference to one.
pub trait Count {
    /// Fails if the count is negative or too large.
    fn to_count<E>(&self) -> Result<usize, Halt<E>>;
}

macro_rules! count {
    ($($integer:ty)*) => {$(
        impl Count for $integer {
            fn to_count<E>(&self) -> Result<usize, Halt<E>> {
                usize::try_from(*self).map_err(|_| Halt::TokenTooLong)
            }
        }
    )*};
}
count!(u8 u16 u32 u64 usize i8 i16 i32 i64 isize);

impl<T: Count> Count for &mut T {
    fn to_count<E>(&self) -> Result<usize, Halt<E>> {
        T::to_count(self)
    }
}

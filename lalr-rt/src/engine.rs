//! What the entry points ask of a parsing method: a machine that takes a token and returns.

use core::convert::Infallible;

use crate::error::{Error, ErrorKind};
use crate::flaw::Flaw;
use crate::index::Terminal;
use crate::names::{Expected, Names, TokenKind};
use crate::storage::{Blank, Cells, Span};
use crate::symbols::{Recovery, Symbols};

/// The types of one grammar.
pub trait Language {
    /// Its tokens.
    type Names: Names;
    /// A value of any of its symbols.
    type Value: Blank;
    /// Its `%error-type`.
    type UserError;
    /// A value for each symbol on the stack that has a type.
    type Values: Cells<Self::Value>;
    /// A span for each symbol on the stack, if an action can need one.
    type Spans: Cells<Span>;
    /// One cell if a rule uses `error`, `yyerrok` or `yyclearin`.
    type Recovery: Cells<Recovery>;
    /// False spares the work of empty spans.
    const HAS_EMPTY_RULES: bool = true;

    /// Whether the token has a type.
    #[inline(always)]
    fn has_value(_terminal: Terminal) -> bool {
        false
    }
}

/// The error of a language.
pub type ErrorOf<L> = Error<<L as Language>::Names, <L as Language>::UserError>;

/// A token on its way to the parser.
pub struct Token<V> {
    /// Its kind.
    pub terminal: Terminal,
    /// Blank if it has no type, or once it has been shifted.
    pub value: V,
    /// Where it is.
    pub span: Span,
    /// For text that is no token, why not.
    pub flaw: Option<Flaw>,
}

impl<V: Blank> Token<V> {
    /// A token with no value.
    #[inline(always)]
    pub fn bare(terminal: Terminal, span: Span) -> Self {
        Self { terminal, value: V::BLANK, span, flaw: None }
    }

    /// The error for this token, in a place where the tokens that pass `can_shift` could stand.
    #[inline(always)]
    pub fn rejected<N: Names, E>(&self, can_shift: impl FnMut(Terminal) -> bool) -> Error<N, E> {
        if let Some(flaw) = self.flaw {
            return flaw.error(self.span);
        }
        let found = TokenKind::new(self.terminal);
        let kind = ErrorKind::Syntax { found, expected: Expected::those(can_shift) };
        Error { span: self.span, kind }
    }
}

/// An error that no action made.
pub type Fault<N> = Error<N, Infallible>;

/// Why a machine stopped before it had shifted its token.
pub enum Halt<E> {
    /// The sentence is complete.
    Accept,
    /// The token cannot stand here.
    Reject,
    /// No room for another symbol.
    StackFull,
    /// No room for another item.
    ListFull,
    /// A count of raw bytes is no `usize`.
    TokenTooLong,
    /// An action failed.
    User(E),
}

impl<E> Halt<E> {
    /// The error for a halt other than `Accept` and `Reject`.
    #[inline(always)]
    pub fn error<N: Names>(self, span: Span) -> Error<N, E> {
        let kind = match self {
            Halt::User(error) => ErrorKind::User(error),
            Halt::ListFull => ErrorKind::ListFull,
            Halt::TokenTooLong => ErrorKind::TokenTooLong,
            Halt::StackFull | Halt::Accept | Halt::Reject => ErrorKind::StackFull,
        };
        Error { span, kind }
    }
}

/// The result of a step of a machine, or of an action.
pub type Outcome<L, T = ()> = Result<T, Halt<<L as Language>::UserError>>;

/// What a machine says to a token that it has taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Progress {
    /// It waits for the next.
    More,
    /// The token was the end marker, and the start symbol's value is at the bottom of the stack.
    Accepted,
}

/// The result of giving a machine a token.
pub type Pushed<L> = Result<Progress, ErrorOf<L>>;

/// The state of a parse. Giving it a token takes the user's actions, so generated code does that.
pub trait Engine {
    /// The grammar.
    type Language: Language;
    /// Whether `terminal` could be shifted next. The end marker can if it would be accepted.
    fn can_shift(&self, terminal: Terminal) -> bool;
    /// The values and spans.
    fn symbols(&mut self) -> &mut Symbols<Self::Language>;
    /// Drops all values, and waits for a sentence of the same start symbol.
    fn restart(&mut self);
}

/// A value of an engine's language.
pub type ValueOf<E> = <<E as Engine>::Language as Language>::Value;

/// The tokens of an engine's language.
pub type NamesOf<E> = <<E as Engine>::Language as Language>::Names;

/// The result of a whole parse.
pub type Parsed<E> = Result<ValueOf<E>, ErrorOf<<E as Engine>::Language>>;

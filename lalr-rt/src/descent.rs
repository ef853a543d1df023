//! What the functions of a recursive-descent parser share: the next token, the depth and the error.
//!
//! As in Wirth's parsers, each function is given the tokens that can follow it. So when a token is
//! read, those that can stand there are known exactly, for the lexer and for an error.

use core::ops::Range;

use crate::actions::Lexeme;
use crate::engine::{ErrorOf, Fault, Halt, Language, Outcome, Token};
use crate::flaw::Flaw;
use crate::index::Terminal;
use crate::lexer::Lexer;
use crate::names::Names;
use crate::storage::{Blank, Cells, Span};
use crate::text::next_token;
use crate::tokens::TokenItem;

/// A set of terminals, 32 to a word.
#[derive(Clone, Copy)]
pub struct Set<const N: usize>(pub [u32; N]);

impl<const N: usize> Set<N> {
    /// The union.
    #[inline(always)]
    pub fn or(mut self, other: Self) -> Self {
        // Iterators would become calls, and a set that nothing reads could then not be dropped.
        let mut word = 0;
        while let (Some(ours), Some(theirs)) = (self.0.get_mut(word), other.0.get(word)) {
            *ours |= *theirs;
            word = word.wrapping_add(1);
        }
        self
    }

    #[inline(always)]
    fn contains(&self, terminal: Terminal) -> bool {
        matches!(self.0.get(terminal.0 / 32), Some(word) if word >> (terminal.0 % 32) & 1 == 1)
    }
}

/// The parse has failed. The cause stays in the [`Descent`], so that results fit in registers.
pub struct Stop;

/// Why a token could not be read, and where.
type Unread<L> = (Halt<<L as Language>::UserError>, Span);

/// The input, of which one token is current.
pub trait Source<'t, L: Language> {
    /// Whether there are bytes for a `%raw`.
    const IS_TEXT: bool = false;

    /// Makes the next token current. `value` is the user's code for a token of the built-in lexer.
    fn read(
        &mut self,
        can_shift: impl Fn(Terminal) -> bool,
        value: impl FnOnce(Terminal, Lexeme<'t>) -> Outcome<L, L::Value>,
    ) -> Result<(), Unread<L>>;
    /// Makes the next `count` bytes the current token, or the end marker if there are fewer.
    fn read_raw(&mut self, _terminal: Terminal, _count: usize) -> (&'t [u8], Span) {
        (&[], self.span())
    }
    /// The current token's kind.
    fn terminal(&self) -> Terminal;
    /// Moves the current token's value out.
    fn take(&mut self) -> L::Value;
    /// Where the current token is.
    fn span(&self) -> Span;
    /// Where the token before it ends.
    fn end_before(&self) -> usize;
    /// For text that is no token, why not.
    fn flaw(&self) -> Option<Flaw> {
        None
    }
}

/// Text that is all there, through the built-in lexer.
pub struct TextSource<'t, X, V> {
    lexer: X,
    input: &'t [u8],
    checked: &'t str,
    token: Token<V>,
    end_before: usize,
}

impl<'t, X, V: Blank> TextSource<'t, X, V> {
    /// `checked` is `checked_text` of `input`, or empty.
    #[inline(always)]
    pub fn new(lexer: X, input: &'t [u8], checked: &'t str) -> Self {
        Self { lexer, input, checked, token: Token::bare(Terminal(0), Span::BLANK), end_before: 0 }
    }
}

impl<'t, L: Language, X: Lexer> Source<'t, L> for TextSource<'t, X, L::Value> {
    const IS_TEXT: bool = true;

    #[inline(always)]
    fn read(
        &mut self,
        can_shift: impl Fn(Terminal) -> bool,
        value: impl FnOnce(Terminal, Lexeme<'t>) -> Outcome<L, L::Value>,
    ) -> Result<(), Unread<L>> {
        if L::Spans::IS_USED {
            self.end_before = self.token.span.end;
        }
        self.token = next_token(&self.lexer, self.input, self.token.span.end, &can_shift);
        let Token { terminal, span, .. } = self.token;
        match value(terminal, Lexeme::new(self.input, self.checked, span)) {
            Ok(value) => self.token.value = value,
            // A token that cannot stand here is a syntax error, whatever its text.
            Err(halt) if can_shift(terminal) => return Err((halt, span)),
            Err(_) => {}
        }
        Ok(())
    }

    #[inline]
    fn read_raw(&mut self, terminal: Terminal, count: usize) -> (&'t [u8], Span) {
        let start = self.token.span.end;
        let span = Span { start, end: start.saturating_add(count).min(self.input.len()) };
        let piece = self.input.get(span.range()).unwrap_or_default();
        self.end_before = start;
        self.token = if piece.len() == count {
            Token::bare(terminal, span)
        } else {
            Token::bare(L::Names::END, Span::at(span.end))
        };
        (piece, span)
    }

    #[inline(always)]
    fn terminal(&self) -> Terminal {
        self.token.terminal
    }

    #[inline(always)]
    fn take(&mut self) -> L::Value {
        self.token.value.take()
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.token.span
    }

    #[inline(always)]
    fn end_before(&self) -> usize {
        self.end_before
    }

    #[inline(always)]
    fn flaw(&self) -> Option<Flaw> {
        self.token.flaw
    }
}

/// The tokens of the user's own lexer. The current one stays as it came, so that a choice is one
/// jump on its variant.
pub struct TokenSource<I, T, Kind, Convert> {
    token: Option<T>,
    items: I,
    /// Where items have no spans, only `end` is kept, as the count of those read.
    span: Span,
    end_before: usize,
    kind: Kind,
    convert: Convert,
}

impl<I, T, Kind, Convert> TokenSource<I, T, Kind, Convert> {
    /// `kind` and `convert` take a generated `Token` apart.
    #[inline(always)]
    pub fn new(items: I, kind: Kind, convert: Convert) -> Self {
        Self { token: None, items, span: Span::BLANK, end_before: 0, kind, convert }
    }
}

impl<'t, L: Language, I, T, Kind, Convert> Source<'t, L> for TokenSource<I, T, Kind, Convert>
where
    I: Iterator<Item: TokenItem<T, L::UserError>>,
    Kind: Fn(&T) -> Terminal,
    Convert: Fn(T, Span) -> Token<L::Value>,
{
    #[inline(always)]
    fn read(
        &mut self,
        _: impl Fn(Terminal) -> bool,
        _: impl FnOnce(Terminal, Lexeme<'t>) -> Outcome<L, L::Value>,
    ) -> Result<(), Unread<L>> {
        let end = self.span.end;
        if !I::Item::HAS_SPAN {
            self.span.end = end.wrapping_add(1);
        } else if L::Spans::IS_USED {
            self.end_before = end;
        }
        let Some(item) = self.items.next() else {
            self.token = None;
            if I::Item::HAS_SPAN {
                self.span = Span::at(end);
            }
            return Ok(());
        };
        let (token, range) = item.split();
        if I::Item::HAS_SPAN {
            self.span = range.map_or(Span::at(end), |Range { start, end }| Span { start, end });
        }
        match token {
            Ok(token) => self.token = Some(token),
            Err(error) => return Err((Halt::User(error), Source::<L>::span(self))),
        }
        Ok(())
    }

    #[inline(always)]
    fn terminal(&self) -> Terminal {
        match &self.token {
            Some(token) => (self.kind)(token),
            None => L::Names::END,
        }
    }

    #[inline(always)]
    fn take(&mut self) -> L::Value {
        match self.token.take() {
            Some(token) => (self.convert)(token, Span::BLANK).value,
            None => L::Value::BLANK,
        }
    }

    #[inline(always)]
    fn span(&self) -> Span {
        if I::Item::HAS_SPAN {
            self.span
        } else {
            Span { start: self.span.end.wrapping_sub(1), ..self.span }
        }
    }

    #[inline(always)]
    fn end_before(&self) -> usize {
        if I::Item::HAS_SPAN { self.end_before } else { self.span.end.wrapping_sub(1) }
    }
}

/// A parse by recursive descent, of a grammar whose sets have `N` words.
pub struct Descent<L: Language, S, const N: usize> {
    /// The input.
    pub source: S,
    /// How many more symbols may wait for a nested call.
    room: usize,
    expected: Set<N>,
    halt: Halt<L::UserError>,
    halted_at: Option<Span>,
}

impl<'t, L: Language, S: Source<'t, L>, const N: usize> Descent<L, S, N> {
    /// A parse that has read nothing yet.
    #[inline(always)]
    pub fn new(source: S, depth: usize) -> Self {
        Self { source, room: depth, expected: Set([0; N]), halt: Halt::Reject, halted_at: None }
    }

    /// Reads the next token, where exactly the `expected` can stand.
    #[inline(always)]
    pub fn advance(
        &mut self,
        expected: Set<N>,
        value: impl FnOnce(Terminal, Lexeme<'t>) -> Outcome<L, L::Value>,
    ) -> Result<(), Stop> {
        self.note(expected);
        let outcome = self.source.read(|terminal| expected.contains(terminal), value);
        outcome.map_err(|(halt, span)| self.fail(halt, span))
    }

    /// Reads a `%raw`, which is all that is `expected`.
    #[inline(always)]
    pub fn raw(&mut self, expected: Set<N>, terminal: usize, count: usize) -> (&'t [u8], Span) {
        self.note(expected);
        self.source.read_raw(Terminal(terminal), count)
    }

    #[inline(always)]
    fn note(&mut self, expected: Set<N>) {
        if size_of::<<L::Names as Names>::Set>() > 0 {
            self.expected = expected;
        }
    }

    /// The number of the current token's kind.
    #[inline(always)]
    pub fn peek(&self) -> usize {
        self.source.terminal().0
    }

    /// Stops unless the current token is `terminal`.
    #[inline(always)]
    pub fn expect(&self, terminal: usize) -> Result<(), Stop> {
        if self.peek() == terminal { Ok(()) } else { Err(Stop) }
    }

    /// Before a call that can recur, for which `symbols` wait.
    #[inline(always)]
    pub fn descend(&mut self, symbols: usize) -> Result<(), Stop> {
        let (room, is_full) = self.room.overflowing_sub(symbols);
        self.room = room;
        if is_full {
            self.halt = Halt::StackFull;
            return Err(Stop);
        }
        Ok(())
    }

    /// After that call.
    #[inline(always)]
    pub fn ascend(&mut self, symbols: usize) {
        self.room = self.room.wrapping_add(symbols);
    }

    /// Runs an action that can fail, of the rule at `span`.
    #[inline(always)]
    pub fn attempt<T>(
        &mut self,
        span: Span,
        action: impl FnOnce() -> Outcome<L, T>,
    ) -> Result<T, Stop> {
        action().map_err(|halt| self.fail(halt, span))
    }

    #[inline(always)]
    fn fail(&mut self, halt: Halt<L::UserError>, span: Span) -> Stop {
        (self.halt, self.halted_at) = (halt, Some(span));
        Stop
    }

    /// Why the parse stopped. `report` is `%on-error`.
    #[inline(always)]
    pub fn error(self, report: impl FnOnce(ErrorOf<L>)) -> ErrorOf<L> {
        let (terminal, mut span) = (self.source.terminal(), self.source.span());
        if terminal == L::Names::END {
            span.end = span.start;
        }
        if !matches!(self.halt, Halt::Reject) {
            return self.halt.error(self.halted_at.unwrap_or(span));
        }
        let token = Token { terminal, value: (), span, flaw: self.source.flaw() };
        let fault: Fault<L::Names> = token.rejected(|other| self.expected.contains(other));
        report(fault.widened());
        fault.widened()
    }
}

/// The span of what was parsed from the token at `start` up to `end`. If that is nothing, it lies
/// at the end of the token before.
#[inline(always)]
pub fn span_between(start: usize, end: usize) -> Span {
    Span { start: start.min(end), end }
}

/// The span of two neighbours, which takes in no skipped text if the first is empty.
#[inline(always)]
pub fn span_over(first: Span, second: Span) -> Span {
    if first.start == first.end { second } else { Span { start: first.start, end: second.end } }
}

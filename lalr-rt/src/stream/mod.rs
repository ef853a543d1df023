//! Parsing one byte at a time, keeping only the current token.
//!
//! Bytes enter the buffer one by one, and only when the lexer needs another. So no result can
//! depend on how the input was cut.

mod buffer;
mod lexing;
mod payload;

use crate::actions::{Actions, Lexeme};
use crate::engine::{Engine, ErrorOf, NamesOf, Parsed, Progress, Pushed, Token};
use crate::flaw::Flaw;
use crate::index::Terminal;
use crate::lexer::{Lexer, Scan, flags};
use crate::names::Names;
use crate::storage::{Blank, Span};
use crate::text::raw_ahead;

/// Tokens have up to `LONGEST` bytes. The buffer has `N`, as the lexer may read past a token's end.
// The small fields come first, where the short offsets of Thumb code reach them.
#[repr(C)]
pub struct Stream<E, const LONGEST: usize, const N: usize> {
    /// In a `%raw`, only its `at` is in use, for the bytes that have been passed on.
    scan: Scan,
    phase: Phase,
    /// The offset of the current token in the sentence. It stops at the largest `usize`.
    position: usize,
    /// Less than `N` between calls, so that there is room for `hold`.
    filled: usize,
    /// The bytes of a `%raw` that are yet to come. Outside a sentence they are dropped.
    raw_left: usize,
    /// The machine.
    pub engine: E,
    buffer: [u8; N],
    /// The first bytes of the current token, for which the buffer has had no room.
    forgotten: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    /// The parser has had no token since the last result.
    Idle,
    /// It has had one.
    InSentence,
    /// The sentence cannot go on, so the end marker is next.
    Complete,
    /// Input is dropped until a sync token.
    Syncing,
}

/// Why there is no token for the parser.
enum Gap<E: Engine> {
    /// All input has been taken.
    Starved,
    /// A step was made, and the next may find one.
    NotYet,
    /// This token is at fault.
    Fault(Terminal, ErrorOf<E::Language>),
}

/// What stands for text that is no token.
#[inline(always)]
fn no_token<E: Engine>() -> Terminal {
    Terminal(NamesOf::<E>::END.0.wrapping_add(1))
}

impl<E: Engine, const LONGEST: usize, const N: usize> Stream<E, LONGEST, N> {
    /// Whether a rule uses `error`.
    const RECOVERS: bool = NamesOf::<E>::ERROR.is_some();

    /// A stream on `engine`.
    pub const fn new(engine: E) -> Self {
        Self {
            scan: Scan::at(0),
            phase: Phase::Idle,
            position: 0,
            filled: 0,
            raw_left: 0,
            engine,
            buffer: [0; N],
            forgotten: 0,
        }
    }

    /// Forgets all input. With `syncs`, drops what comes up to a sync token.
    #[inline(always)]
    pub fn reset(&mut self, lexer: &impl Lexer, syncs: bool) {
        self.raw_left = 0;
        self.restart(lexer, self.filled, syncs);
    }

    /// Takes bytes off `input` until a sentence ends. With `is_last`, nothing comes after them.
    #[inline(always)]
    pub fn feed(
        &mut self,
        lexer: &impl Lexer,
        input: &mut &[u8],
        is_last: bool,
        actions: &mut impl for<'t> Actions<'t, E>,
    ) -> Option<Parsed<E>> {
        let (terminal, error) = loop {
            let mut flaw = None;
            let terminal = match self.next(lexer, input, is_last, &mut flaw, actions) {
                Ok(terminal) => terminal,
                Err(Gap::NotYet) => continue,
                Err(Gap::Fault(terminal, error)) => break (terminal, error),
                Err(Gap::Starved) if !is_last => return None,
                Err(Gap::Starved) if self.phase == Phase::InSentence => lexer.tables().end,
                Err(Gap::Starved) => {
                    self.reset(lexer, false);
                    return None;
                }
            };
            match self.push(lexer, terminal, flaw, actions) {
                Ok(Progress::More) => self.pass_token(lexer, terminal),
                Ok(Progress::Accepted) => {
                    let value = self.engine.symbols().take(0);
                    self.restart(lexer, 0, false);
                    return Some(Ok(value));
                }
                Err(error) => break (terminal, error),
            }
        };
        self.abandon_sentence(lexer, terminal);
        Some(Err(error))
    }

    /// Makes a step towards the next token, whose length it leaves in `scan.at`.
    #[inline(always)]
    fn next(
        &mut self,
        lexer: &impl Lexer,
        input: &mut &[u8],
        is_last: bool,
        flaw: &mut Option<Flaw>,
        actions: &mut impl for<'t> Actions<'t, E>,
    ) -> Result<Terminal, Gap<E>> {
        let tables = lexer.tables();
        if self.phase == Phase::Complete {
            return Ok(tables.end);
        }
        if lexer.tables().has_any(flags::RAW) {
            if self.raw_left > 0 && self.phase != Phase::InSentence {
                self.take_payload(input, |_, _| Ok(()))?;
                self.restart(lexer, 0, self.phase == Phase::Syncing);
            }
            if (self.raw_left > 0 || self.scan.at == 0 && self.phase == Phase::InSentence)
                && let Some(raw) = raw_ahead(lexer, &self.engine)
            {
                return self.payload(raw, input, is_last, actions).map(|()| raw);
            }
        }
        self.lex(lexer, input, is_last, flaw)
    }

    /// Makes the value of the current token, and gives it to the parser.
    #[inline(always)]
    fn push(
        &mut self,
        lexer: &impl Lexer,
        terminal: Terminal,
        flaw: Option<Flaw>,
        actions: &mut impl for<'t> Actions<'t, E>,
    ) -> Pushed<E::Language> {
        let Span { start, end } = self.span(self.scan.at);
        let span = Span { start: start.saturating_sub(self.forgotten(lexer)), end };
        let bytes = self.buffer.get(..self.scan.at).unwrap_or_default();
        let value = match actions.value(terminal, Lexeme::loose(bytes, span)) {
            Ok(value) => value,
            // A token that cannot stand here is a syntax error, whatever its text.
            Err(_) if !Self::RECOVERS && !self.engine.can_shift(terminal) => Blank::BLANK,
            Err(halt) => return Err(halt.error(span)),
        };
        actions.push(&mut self.engine, Token { terminal, value, span, flaw })
    }

    /// Goes on behind a token that the parser has taken.
    #[inline(always)]
    fn pass_token(&mut self, lexer: &impl Lexer, terminal: Terminal) {
        if lexer.tables().has(terminal, flags::RAW) {
            (self.position, self.scan.at) = (self.span(self.scan.at).end, 0);
        }
        self.consume(lexer, self.scan.at);
        self.phase = if self.is_complete() { Phase::Complete } else { Phase::InSentence };
    }

    /// Whether the end marker can come next, and nothing else can.
    #[inline(always)]
    fn is_complete(&self) -> bool {
        let end = NamesOf::<E>::END;
        (0..end.0.wrapping_add(1)).rev().map(Terminal).all(|terminal| {
            Some(terminal) == NamesOf::<E>::ERROR
                || self.engine.can_shift(terminal) == (terminal == end)
        })
    }

    /// Prepares for the next sentence after an error that came with `terminal`.
    #[inline(always)]
    fn abandon_sentence(&mut self, lexer: &impl Lexer, terminal: Terminal) {
        let tables = lexer.tables();
        let is_over = terminal == tables.end || tables.has(terminal, flags::LAST_RAW);
        let dropped = if is_over || tables.has(terminal, flags::RAW) {
            0
        } else if lexer.tables().has_any(flags::SYNC) {
            // The token's own bytes are searched for the sync token, which it may be or hide. But
            // a sentence that has failed on its first token must not begin there again.
            let would_repeat =
                lexer.tables().has_any(flags::SYNC_BEFORE) && self.phase == Phase::Idle;
            usize::from(would_repeat || self.filled == N)
        } else {
            // All of a token may have been forgotten, and yet `hold` needs room.
            self.scan.at.max(usize::from(self.forgotten(lexer) > 0 && self.filled == N))
        };
        self.restart(lexer, dropped, !is_over);
    }

    /// Drops `length` bytes, and waits for a sentence or, with `syncs`, for a sync token.
    #[inline]
    fn restart(&mut self, lexer: &impl Lexer, length: usize, syncs: bool) {
        self.consume(lexer, length);
        self.position = 0;
        self.phase =
            if syncs && lexer.tables().has_any(flags::SYNC) { Phase::Syncing } else { Phase::Idle };
        self.engine.restart();
    }
}

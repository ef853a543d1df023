//! Parsing text that is all there, through the built-in lexer.

use crate::actions::{Actions, Lexeme};
use crate::engine::{Engine, NamesOf, Parsed, Progress, Token};
use crate::flaw::{Flaw, Unexpected};
use crate::index::Terminal;
use crate::lexer::{Breakage, Candidates, Lexer, Rank, flags};
use crate::names::Names;
use crate::storage::{Blank, Span};
use crate::utf8::first_character;

/// The `%raw` that comes next, if one does.
#[inline(always)]
pub(crate) fn raw_ahead(lexer: &impl Lexer, engine: &impl Engine) -> Option<Terminal> {
    let tables = lexer.tables();
    if !tables.has_any(flags::RAW) {
        return None;
    }
    (0..tables.end.0)
        .map(Terminal)
        .find(|&terminal| tables.has(terminal, flags::RAW) && engine.can_shift(terminal))
}

/// The next token after `at` that is not skipped, without its value. Text that is no token gives
/// the terminal after the end marker.
#[inline(always)]
pub fn next_token<V: Blank>(
    lexer: &impl Lexer,
    input: &[u8],
    mut at: usize,
    can_shift: impl Fn(Terminal) -> bool,
) -> Token<V> {
    let (tables, is_first) = (lexer.tables(), at == 0);
    while at < input.len() {
        let found =
            lexer.token(input, at, |next| is_first && next == tables.end || can_shift(next));
        if found.rank == Rank::Out {
            let (flaw, length) = unmatched(lexer, input.get(at..).unwrap_or_default(), &can_shift);
            let span = Span { start: at, end: at.wrapping_add(length) };
            let terminal = Terminal(tables.end.0.wrapping_add(1));
            return Token { terminal, value: V::BLANK, span, flaw: Some(flaw) };
        }
        if found.terminal() != tables.skip() {
            return Token::bare(found.terminal(), Span { start: at, end: found.end });
        }
        at = found.end;
    }
    Token::bare(tables.end, Span::at(input.len()))
}

/// Why `text` begins with no token, and how many of its bytes recovery drops: one character, so
/// that a stray quote does not take the rest of the input with it.
#[inline(always)]
fn unmatched(
    lexer: &impl Lexer,
    text: &[u8],
    can_shift: impl Fn(Terminal) -> bool,
) -> (Flaw, usize) {
    let (character, length) = first_character(text);
    let mut broken = None;
    if lexer.tables().finds_breaks {
        broken = Breakage::find(&mut Candidates::new(lexer, 0, can_shift), 0, 0, text).flaw;
    }
    (broken.unwrap_or(Flaw::stray(Unexpected::new(character))), length.max(1))
}

/// Parses all of `input`, of which `checked` is what `checked_text` gave, or empty.
#[inline(always)]
pub fn parse_text<'t, E: Engine>(
    engine: &mut E,
    lexer: &impl Lexer,
    input: &'t [u8],
    checked: &'t str,
    actions: &mut impl Actions<'t, E>,
) -> Parsed<E> {
    let mut at = 0;
    loop {
        let token = if let Some(terminal) = raw_ahead(lexer, engine) {
            let count =
                actions.raw(engine, terminal, None).map_err(|halt| halt.error(Span::at(at)))?;
            let span = Span { start: at, end: at.saturating_add(count).min(input.len()) };
            let piece = input.get(span.range()).unwrap_or_default();
            if !piece.is_empty() {
                actions.raw(engine, terminal, Some(piece)).map_err(|halt| halt.error(span))?;
            }
            if piece.len() == count {
                Token::bare(terminal, span)
            } else {
                Token::bare(NamesOf::<E>::END, Span::at(span.end))
            }
        } else {
            let mut token = next_token(lexer, input, at, |terminal| engine.can_shift(terminal));
            match actions.value(token.terminal, Lexeme::new(input, checked, token.span)) {
                Ok(value) => token.value = value,
                // A token that cannot stand here is a syntax error, whatever its text.
                Err(halt) if engine.can_shift(token.terminal) || NamesOf::<E>::ERROR.is_some() => {
                    return Err(halt.error(token.span));
                }
                Err(_) => {}
            }
            token
        };
        at = token.span.end;
        if actions.push(engine, token)? == Progress::Accepted {
            return Ok(engine.symbols().take(0));
        }
    }
}

//! The built-in lexer: patterns and literals become one minimal automaton over classes of bytes.

mod dfa;
mod flags;
mod lints;
mod minimise;
mod nfa;
mod pack;
mod parts;
mod pattern;
mod regex;
mod subsets;
mod tables;
#[cfg(test)]
mod tests;
mod words;

#[cfg(feature = "cli")]
pub use pattern::read_all as patterns;
pub use tables::Tables;

use self::dfa::{Ahead, Dfa};
use self::pattern::Pattern;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Severity};
use crate::base::index::define_id;
use crate::base::problem::Problem;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Lexeme, Terminal, TerminalSet};
use crate::lr::table::Table;

define_id! {
    /// What the lexer can match: a terminal by its number, or one of the two after the end marker.
    Match
}

impl Match {
    fn of(terminal: Terminal) -> Self {
        Self(terminal.0)
    }

    /// Any `%skip`.
    fn skip(grammar: &Grammar) -> Self {
        Self(grammar.end.0 + 1)
    }

    /// A pattern has gone on from a word, which therefore does not match.
    fn veto(grammar: &Grammar) -> Self {
        Self(grammar.end.0 + 2)
    }

    fn count(grammar: &Grammar) -> usize {
        grammar.end.0 as usize + 3
    }

    fn terminal(self, grammar: &Grammar) -> Option<Terminal> {
        (self.0 < grammar.end.0).then_some(Terminal(self.0))
    }
}

/// A stream's longest token where neither the patterns nor `%token-buffer` set one.
const DEFAULT_TOKEN_BUFFER: usize = 64;
/// An error names a whole character, which has up to so many bytes.
const LEAST_BUFFER: usize = 4;

#[derive(Clone, Debug)]
pub struct Lexer {
    pub tables: Tables,
    /// The longest token that a stream takes.
    pub longest_token: usize,
    /// That, and what the lexer may read past a token's end.
    pub buffer: usize,
}

/// The finished automaton, for the steps that check and pack it.
struct Subject<'a> {
    grammar: &'a Grammar,
    patterns: &'a [Pattern],
    dfa: &'a Dfa,
    ahead: &'a Ahead,
    /// The tokens that can begin a sentence, and those that can end one.
    first_tokens: TerminalSet,
    last_tokens: TerminalSet,
}

/// The tokens that a rule uses and that have neither a pattern nor a literal.
pub fn unlexable(grammar: &Grammar) -> impl Iterator<Item = Terminal> {
    grammar.terminals.enumerate().filter_map(|(id, token)| {
        let needs_text = token.is_used && id != grammar.end && Some(id) != grammar.error;
        (needs_text && matches!(token.lexeme, Lexeme::None)).then_some(id)
    })
}

/// The lexer, or `None` if a token has no text. `table` tells which tokens compete. With
/// `is_fast`, every state gets a full row.
pub fn build(
    grammar: &Grammar,
    analysis: &Analysis,
    table: &Table,
    is_fast: bool,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Lexer>, Reported> {
    let missing = unlexable(grammar).next();
    let has_patterns = grammar
        .terminals
        .iter()
        .any(|token| matches!(token.lexeme, Lexeme::Pattern(_) | Lexeme::Raw(_)));
    if missing.is_some() && !has_patterns && grammar.settings.skips.is_empty() {
        return Ok(None);
    }
    let patterns = pattern::read_all(grammar, diagnostics);
    diagnostics.stop_at(Severity::Error)?;
    if let Some(token) = missing.map(|terminal| &grammar.terminals[terminal]) {
        let message = format!("`{}` has no pattern, so there is no `parse` for text", token.name);
        diagnostics.push(
            Diagnostic::warning(Problem::MissingPattern, token.span, message)
                .help("add one, as in `%token NAME /[a-z]+/`"),
        );
        return Ok(None);
    }
    let dfa = nfa::build(&patterns).and_then(|nfa| subsets::build(grammar, &patterns, &nfa));
    let dfa: Dfa = minimise::minimise(&dfa.map_err(|fault| diagnostics.fail(fault))?, grammar);
    let (mut first_tokens, mut last_tokens) = (grammar.no_terminals(), grammar.no_terminals());
    let last = analysis.last(grammar);
    for start in &grammar.starts {
        first_tokens.union_with(&analysis.first[start.symbol]);
        last_tokens.union_with(&last[start.symbol]);
    }
    let (patterns, dfa, ahead) = (&patterns, &dfa, &dfa.ahead(grammar));
    let subject = Subject { grammar, patterns, dfa, ahead, first_tokens, last_tokens };
    lints::check(&subject, table, diagnostics);

    let tables: Tables = pack::pack(&subject, is_fast);
    let longest_token: usize = longest_token(grammar, patterns);
    // The character at fault can stand in the place of a token's last byte.
    let spare: usize =
        dfa.overrun(grammar).max(if tables.finds_breaks { LEAST_BUFFER - 1 } else { 0 });
    Ok(Some(Lexer { tables, longest_token, buffer: (longest_token + spare).max(LEAST_BUFFER) }))
}

/// The lesser of the patterns' bound and `%token-buffer`, but enough for every literal.
fn longest_token(grammar: &Grammar, patterns: &[Pattern]) -> usize {
    let (mut bound, mut longest_literal): (Option<usize>, usize) = (Some(1), 0);
    for pattern in patterns.iter().filter(|pattern| pattern.matched != Match::skip(grammar)) {
        let length: Option<usize> = pattern.longest();
        bound = bound.zip(length).map(|(bound, length)| bound.max(length));
        if pattern.is_literal {
            longest_literal = longest_literal.max(length.unwrap_or(0));
        }
    }
    let chosen: Option<usize> = grammar.settings.token_buffer.as_ref().map(|buffer| buffer.value);
    bound.into_iter().chain(chosen).min().unwrap_or(DEFAULT_TOKEN_BUFFER).max(longest_literal)
}

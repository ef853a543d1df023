//! What can come after the start of a line.

use core::fmt;

use crate::engine::{Engine, ErrorOf, NamesOf, Pushed, Token, ValueOf};
use crate::lexer::{Candidates, Lexer, Scan};
use crate::names::{Expected, Names};
use crate::text::next_token;

/// What can come next in a line of the grammar `G`. A generated module's `complete` returns it.
///
/// ```
/// # use lalr_grammars::shell;
/// let completion = shell::complete("wifi s").unwrap();
/// assert_eq!(completion.start(), 5);
/// assert_eq!(completion.keywords().collect::<Vec<_>>(), ["scan", "status"]);
/// assert_eq!(shell::complete("wifi sc").unwrap().addition(), "an");
/// ```
#[derive(Clone, Copy)]
pub struct Completion<'input, G: Names> {
    start: usize,
    typed: &'input [u8],
    expected: Expected<G>,
}

impl<'input, G: Names> Completion<'input, G> {
    /// Where the half-typed token starts. If there is none, this is the end of the line.
    pub fn start(&self) -> usize {
        self.start
    }

    /// All tokens that can stand at [`start`](Self::start), whatever has been typed there.
    pub fn expected(&self) -> Expected<G> {
        self.expected
    }

    /// The literals that can stand at [`start`](Self::start) and begin with what has been typed.
    pub fn keywords(&self) -> impl Iterator<Item = &'static str> + Clone + use<'input, G> {
        let typed = self.typed;
        self.expected.iter().filter_map(move |token| {
            let literal = token.literal()?;
            let head = literal.as_bytes().get(..typed.len())?;
            let ignores_case = G::ignores_case(token.terminal());
            (head == typed || ignores_case && head.eq_ignore_ascii_case(typed)).then_some(literal)
        })
    }

    /// What the Tab key adds: as much as all the [`keywords`](Self::keywords) have in common.
    pub fn addition(&self) -> &'static str {
        let rests = self.keywords().filter_map(|keyword| keyword.get(self.typed.len()..));
        let common = rests.reduce(|common, rest| {
            let same = common.bytes().zip(rest.bytes()).take_while(|(one, other)| one == other);
            (0..=same.count()).rev().find_map(|end| common.get(..end)).unwrap_or_default()
        });
        common.unwrap_or_default()
    }
}

impl<G: Names> fmt::Debug for Completion<'_, G> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Completion")
            .field("start", &self.start)
            .field("expected", &self.expected)
            .finish()
    }
}

/// Reads `input` up to its last, unfinished token. `recognise` gives `engine` a token without actions.
pub fn complete<'input, E: Engine>(
    engine: &mut E,
    lexer: &impl Lexer,
    input: &'input [u8],
    recognise: impl Fn(&mut E, Token<ValueOf<E>>) -> Pushed<E::Language>,
) -> Result<Completion<'input, NamesOf<E>>, ErrorOf<E::Language>> {
    let ends_in_word =
        input.last().is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let (mut start, mut is_first) = (0, true);
    while start < input.len() {
        let can_shift = |terminal| engine.can_shift(terminal);
        let (mut scan, mut candidates) =
            (Scan::at(start), Candidates::new(lexer, start, can_shift));
        candidates.is_first = is_first;
        let is_decided = scan.run(lexer, input, &mut candidates);
        let found = scan.winner();
        if found.is_skip(lexer) {
            start = found.end;
        } else if !is_decided || ends_in_word && found.end == input.len() {
            break;
        } else {
            let token = next_token(lexer, input, start, can_shift);
            (start, is_first) = (token.span.end, false);
            recognise(engine, token)?;
            engine.symbols().drop_values();
        }
    }
    let expected = Expected::those(|terminal| engine.can_shift(terminal));
    Ok(Completion { start, typed: input.get(start..).unwrap_or_default(), expected })
}

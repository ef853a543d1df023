//! Cuts a BNF file into rules, and each rule into words.

use std::collections::HashSet;

use super::Read;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::base::problem::Problem;
use crate::base::source::Span;
use crate::syntax::cursor::leading;

/// What stands between a rule's two sides. A longer sign comes before its prefix.
const SIGNS: [&str; 5] = ["::=", "::", "-->", "->", "→"];
const QUOTES: [(char, char); 4] = [('\'', '\''), ('"', '"'), ('‘', '’'), ('“', '”')];
/// Marks that never join their neighbours.
const SINGLE_MARKS: &str = "(){}[]|";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// `<name>`
    Angled,
    /// Letters and digits.
    Plain,
    Quoted,
    /// Punctuation.
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub struct Word<'text> {
    pub kind: Kind,
    /// With its quotes or angle brackets.
    pub text: &'text str,
    pub span: Span,
}

impl<'text> Word<'text> {
    pub fn is(&self, mark: &str) -> bool {
        self.kind == Kind::Mark && self.text == mark
    }

    /// The text without its quotes or angle brackets.
    pub fn inner(&self) -> &'text str {
        let mut characters = self.text.chars();
        if matches!(self.kind, Kind::Angled | Kind::Quoted) {
            characters.next();
            characters.next_back();
        }
        characters.as_str()
    }

    /// The advice that settles any doubt about it.
    pub fn quoting(&self) -> String {
        format!("if it is a token, write `'{}'`", self.text)
    }
}

pub struct Production<'text> {
    pub left: Word<'text>,
    pub sign: Word<'text>,
    pub right: Vec<Word<'text>>,
}

/// What is left of a line.
#[derive(Clone, Copy)]
struct Line<'text> {
    rest: &'text str,
    at: usize,
}

pub fn productions<'text>(text: &'text str, found: &mut Diagnostics) -> Vec<Production<'text>> {
    let (mut lines, mut heads, mut at): (Vec<Line>, Vec<Production>, usize) = Default::default();
    for rest in text.split('\n') {
        let line: Line = Line { rest, at }.trimmed();
        at += rest.len() + 1;
        if !(line.rest.is_empty() || line.rest.starts_with('#') || line.rest.starts_with("//")) {
            heads.extend(line.clone().head());
            lines.push(line);
        }
    }
    let names: HashSet<&str> = names(&heads);
    let mut productions: Vec<Production> = Vec::new();
    for mut line in lines {
        productions.extend(line.head());
        let Some(production) = productions.last_mut() else {
            let span = Span::new(line.at, line.at + line.rest.len());
            let fault =
                Diagnostic::error(Problem::Syntax, span, "expected a rule, such as `<name> ::= …`");
            found.push(fault.help("a comment is a line that begins with `#` or `//`"));
            return productions;
        };
        if let Err(fault) = line.words(&names, &mut production.right) {
            found.push(fault);
            // What is said of the rest of this rule would only be an echo.
            production.right.push(Word { kind: Kind::Quoted, text: "'?'", ..production.sign });
        }
    }
    if productions.is_empty() {
        found.push(Diagnostic::new(Problem::Syntax, Severity::Error, "the file has no rules"));
    }
    productions
}

/// The left sides, as they are spelled.
pub fn names<'text>(productions: &[Production<'text>]) -> HashSet<&'text str> {
    let mut names: HashSet<&str> = HashSet::new();
    for production in productions {
        names.insert(production.left.text);
    }
    names
}

impl<'text> Line<'text> {
    fn trimmed(self) -> Self {
        let rest = self.rest.trim_start();
        Self { rest, at: self.at + self.rest.len() - rest.len() }
    }

    /// Takes a word of `length` bytes, and the blanks after it.
    fn take(&mut self, kind: Kind, length: usize) -> Word<'text> {
        let (text, rest) = self.rest.split_at(length);
        let span = Span::new(self.at, self.at + length);
        *self = Self { rest, at: span.end }.trimmed();
        Word { kind, text, span }
    }

    /// Takes `name ::=` and any line number before it, if the line begins so.
    fn head(&mut self) -> Option<Production<'text>> {
        let mut line = *self;
        let number = prefix(line.rest, |c| c.is_ascii_digit());
        let stop = number > 0 && line.rest[number..].starts_with(['.', ':', ')']);
        line.take(Kind::Plain, number + usize::from(stop));
        let left = match angled(line.rest) {
            Some(length) => line.take(Kind::Angled, length),
            None => line.take(Kind::Plain, Some(plain(line.rest, true)).filter(|&n| n > 0)?),
        };
        let sign = SIGNS.into_iter().find(|sign| line.rest.starts_with(sign))?;
        let sign = line.take(Kind::Mark, sign.len());
        *self = line;
        Some(Production { left, sign, right: Vec::new() })
    }

    fn words(mut self, names: &HashSet<&str>, words: &mut Vec<Word<'text>>) -> Read<()> {
        while let Some(first) = self.rest.chars().next() {
            let (kind, length) = if let Some(length) = angled(self.rest) {
                (Kind::Angled, length)
            } else if let Some(&(_, close)) = QUOTES.iter().find(|(open, _)| *open == first) {
                (Kind::Quoted, self.quoted(first, close)?)
            } else if is_letter(first) {
                let whole = plain(self.rest, true);
                let has_rule = names.contains(&self.rest[..whole]);
                (Kind::Plain, if has_rule { whole } else { plain(self.rest, false) })
            } else if first.is_control() {
                let span = Span::new(self.at, self.at + first.len_utf8());
                return Err(Diagnostic::error(
                    Problem::Syntax,
                    span,
                    "a control character cannot stand here",
                ));
            } else {
                (Kind::Mark, mark(self.rest, first))
            };
            words.push(self.take(kind, length));
        }
        Ok(())
    }

    fn quoted(&self, open: char, close: char) -> Read<usize> {
        let inside = self.rest[open.len_utf8()..].find(close).ok_or_else(|| {
            let span = Span::new(self.at, self.at + open.len_utf8());
            Diagnostic::error(Problem::Syntax, span, "this quote is not closed on its line")
                .help("a quote that is a token stands in the other kind of quotes")
        })?;
        Ok(open.len_utf8() + inside + close.len_utf8())
    }
}

/// The longest name with hyphens. It keeps looking ahead linear.
const LONGEST_NAME: usize = 200;

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn prefix(text: &str, is_inside: impl Fn(char) -> bool) -> usize {
    leading(text, &is_inside).len()
}

/// The length of the `<name>` that `text` begins with.
fn angled(text: &str) -> Option<usize> {
    let inside = text.strip_prefix(['<', '⟨']).filter(|rest| rest.starts_with(is_letter))?;
    let (name, rest) = inside.split_at(prefix(inside, |c| is_letter(c) || " -'′".contains(c)));
    let rest = rest.strip_prefix(['>', '⟩']).filter(|_| !name.ends_with(' '))?;
    Some(text.len() - rest.len())
}

/// The length of the name that `text` begins with, and of its primes, as in `E'`.
fn plain(text: &str, with_hyphens: bool) -> usize {
    let mut length = prefix(text, is_letter);
    while with_hyphens
        && (1..LONGEST_NAME).contains(&length)
        && let Some(more) = text[length..].strip_prefix('-').filter(|s| s.starts_with(is_letter))
    {
        length += 1 + prefix(more, is_letter);
    }
    let primed = length + prefix(&text[length..], |c| matches!(c, '\'' | '′'));
    let rest = &text[primed..];
    let ends = rest.chars().next().is_none_or(char::is_whitespace) || rest.starts_with("::=");
    if length > 0 && ends { primed } else { length }
}

/// The length of the run of punctuation that `text` begins with.
fn mark(text: &str, first: char) -> usize {
    let stands_apart = |&(at, c): &(usize, char)| {
        is_letter(c)
            || c.is_whitespace()
            || c.is_control()
            || SINGLE_MARKS.contains(c)
            || QUOTES.iter().any(|&(open, _)| open == c)
            || angled(&text[at..]).is_some()
    };
    let length = text.char_indices().find(stands_apart).map_or(text.len(), |(at, _)| at);
    length.max(first.len_utf8())
}

//! Reads BNF as textbooks print it. They disagree on what needs no quotes, so the file as a whole
//! settles that first. `docs/bnf.md` states the rules.

mod dialect;
mod symbols;
#[cfg(test)]
mod tests;
mod words;

use dialect::Dialect;
use symbols::Symbols;
use words::{Kind, Production, Word};

use super::rules::check_length;
use super::tokens::{too_long, too_many_words};
use super::{Alternative, Element, ElementKind, File, RuleGroup};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};

type Read<T> = Result<T, Diagnostic>;

pub fn read(text: &str, diagnostics: &mut Diagnostics) -> File {
    let mut productions = words::productions(text, diagnostics);
    if let Some(fault) = past_limit(&productions) {
        diagnostics.push(fault);
        return File::default();
    }
    let dialect = Dialect::of(&productions);
    dialect.drop_end_marks(&mut productions, diagnostics);
    let mut symbols = Symbols::new(&productions);
    let mut file = File::default();
    for production in &productions {
        let mut reader = Reader {
            rest: &production.right,
            previous: production.sign.span,
            dialect: &dialect,
            symbols: &mut symbols,
            diagnostics,
        };
        match reader.rule(production) {
            Ok(group) => file.rules.push(group),
            Err(fault) => diagnostics.push(fault),
        }
    }
    file.declarations.push(symbols.into_declaration());
    file.settings.is_bnf = true;
    // One blank at a time, so that a quoted blank or line end wins where it can stand.
    let span = productions.first().map_or(Span::default(), |first| first.left.span);
    file.settings.skips.push(Spanned { value: r"[ \t\r\n]".to_owned(), span });
    file
}

fn past_limit(productions: &[Production]) -> Option<Diagnostic> {
    let mut words: Vec<Word> = Vec::new();
    for production in productions {
        words.push(production.left);
        words.extend_from_slice(&production.right);
    }
    if let Some(extra) = words.get(limits::WORDS) {
        return Some(too_many_words(extra.span));
    }
    Some(too_long(words.iter().find(|word| word.text.len() > limits::WORD_BYTES)?.span))
}

/// Reads the right side of one rule.
struct Reader<'a, 'text> {
    rest: &'a [Word<'text>],
    previous: Span,
    dialect: &'a Dialect,
    symbols: &'a mut Symbols<'text>,
    diagnostics: &'a mut Diagnostics,
}

impl<'text> Reader<'_, 'text> {
    fn rule(&mut self, production: &Production<'text>) -> Read<RuleGroup> {
        self.dialect.check(production)?;
        let alternatives = self.alternatives(0)?;
        if let Some(stray) = self.rest.first() {
            let fault = Diagnostic::error(
                Problem::Syntax,
                stray.span,
                format!("`{}` closes nothing", stray.text),
            );
            return Err(fault.help(stray.quoting()));
        }
        let left = symbols::nonterminal(&production.left);
        Ok(RuleGroup { left, label: None, ty: None, alternatives })
    }

    fn take_if(&mut self, is_wanted: impl Fn(&Word) -> bool) -> Option<Word<'text>> {
        let (&word, rest) = self.rest.split_first().filter(|(word, _)| is_wanted(word))?;
        (self.rest, self.previous) = (rest, word.span);
        Some(word)
    }

    fn alternatives(&mut self, depth: usize) -> Read<Vec<Alternative>> {
        let dialect = self.dialect;
        let mut alternatives = vec![self.alternative(depth)?];
        while self.take_if(|word| dialect.separates(word)).is_some() {
            alternatives.push(self.alternative(depth)?);
        }
        Ok(alternatives)
    }

    fn alternative(&mut self, depth: usize) -> Read<Alternative> {
        let dialect = self.dialect;
        let goes_on = |word: &Word| !dialect.separates(word) && !dialect.closes(word);
        // A slash that has nothing to separate is a token.
        let is_alone = !self.rest.get(1).is_some_and(goes_on);
        let first = self.take_if(|word| goes_on(word) || is_alone && word.is("/"));
        let Some(first) = first else { return Err(self.empty_alternative()) };
        let mut elements = Vec::from_iter(self.element(first, depth)?);
        while let Some(word) = self.take_if(goes_on) {
            elements.extend(self.element(word, depth)?);
        }
        check_length(&elements)?;
        Ok(Alternative { elements, span: first.span.to(self.previous), ..Alternative::default() })
    }

    fn empty_alternative(&self) -> Diagnostic {
        Diagnostic::error(Problem::Syntax, self.previous, "an alternative must follow this").help(
            "write `ε` for an empty one, and put a bar, slash or bracket that is a token in quotes",
        )
    }

    /// What begins with `word`. `None` is ε.
    fn element(&mut self, word: Word<'text>, depth: usize) -> Read<Option<Element>> {
        let kind = match self.dialect.closer(&word) {
            Some(closer) => self.bracketed(word, closer, depth)?,
            None if self.dialect.is_empty(&word) && !self.symbols.has_rule(&word) => {
                return Ok(None);
            }
            None => ElementKind::Symbol(self.symbols.mention(&word, self.diagnostics)?),
        };
        Ok(Some(Element { kind, label: None, span: word.span.to(self.previous) }))
    }

    fn bracketed(&mut self, open: Word, closer: &str, depth: usize) -> Read<ElementKind> {
        if depth == limits::NESTING {
            let message = format!("this nests deeper than the limit of {}", limits::NESTING);
            return Err(Diagnostic::error(Problem::Syntax, open.span, message));
        }
        let alternatives = self.alternatives(depth + 1)?;
        if self.take_if(|word| word.kind == Kind::Mark && word.text == closer).is_none() {
            let message = format!("this `{}` has no `{closer}`", open.text);
            return Err(Diagnostic::error(Problem::Syntax, open.span, message).help(open.quoting()));
        }
        let kind = ElementKind::Group(alternatives.into_iter().map(|one| one.elements).collect());
        let item = Box::new(Element { kind, label: None, span: open.span.to(self.previous) });
        Ok(match closer {
            "}" => ElementKind::List { item, separator: None, at_least_one: false },
            "]" => ElementKind::Optional(item),
            _ => item.kind,
        })
    }
}

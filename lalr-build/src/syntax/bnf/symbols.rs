//! Tells nonterminals from tokens, and declares the tokens, as a BNF file does not.

use std::collections::HashSet;

use super::words::Word;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::problem::Problem;
use crate::base::source::Spanned;
use crate::syntax::token::WordKind;
use crate::syntax::{
    Blocks, Declaration, DeclarationKind, Declared, Key, Mention, PREDEFINED, Read,
};

/// The names by which textbooks mean a class of words, and the pattern of each class.
const CLASSES: [(&[&str], &str); 2] =
    [(&["id", "ident", "identifier"], "[A-Za-z_][A-Za-z0-9_]*"), (&["num", "number"], "[0-9]+")];
/// Near misses are looked for among this many pairs of a word and a rule's name.
const MOST_COMPARISONS: usize = 200_000;

pub struct Symbols<'text> {
    /// The left sides, as they are spelled.
    with_rules: HashSet<&'text str>,
    /// Every rule's name is one capital, so the writer may leave out blanks, as in `aSb`.
    has_letters_only: bool,
    seen: HashSet<&'text str>,
    tokens: Vec<Declared>,
}

pub fn nonterminal(word: &Word) -> Mention {
    // No token has a key with this sign in it.
    mention(Key::Name(format!("{} ::=", word.text)), word)
}

fn mention(key: Key, word: &Word) -> Mention {
    Mention { key, spelling: word.text.to_owned(), span: word.span }
}

fn literal(text: &str, word: &Word) -> Mention {
    let key = if text.len() == 1 { Key::Character } else { Key::String };
    mention(key(text.into()), word)
}

impl<'text> Symbols<'text> {
    pub fn new(with_rules: HashSet<&'text str>) -> Self {
        let has_letters_only = with_rules
            .iter()
            .all(|name| matches!(name.trim_end_matches(['\'', '′']).as_bytes(), [b'A'..=b'Z']));
        Self { with_rules, has_letters_only, seen: HashSet::new(), tokens: Vec::new() }
    }

    fn has_rule(&self, word: &Word) -> bool {
        self.with_rules.contains(word.text)
    }

    pub fn mention(&mut self, word: &Word<'text>, found: &mut Diagnostics) -> Read<Mention> {
        match word.kind {
            _ if self.has_rule(word) => Ok(nonterminal(word)),
            WordKind::Mark => Ok(literal(word.text, word)),
            WordKind::Quoted => Ok(literal(&unescape(word)?, word)),
            // In BNF these are words like any other.
            WordKind::Plain if PREDEFINED.contains(&word.text) => Ok(literal(word.text, word)),
            WordKind::Plain | WordKind::Angled => self.named_token(word, found),
        }
    }

    fn named_token(&mut self, word: &Word<'text>, found: &mut Diagnostics) -> Read<Mention> {
        let is_class = |names: &[&str]| names.iter().any(|n| n.eq_ignore_ascii_case(word.inner()));
        let pattern = CLASSES.iter().find(|(names, _)| is_class(names)).map(|class| class.1);
        let name = if pattern.is_some() { word.inner() } else { word.text };
        let symbol = mention(Key::Name(name.to_owned()), word);
        if !self.seen.insert(name) {
            return Ok(symbol);
        }
        if pattern.is_none() {
            self.check_keyword(word, found)?;
        }
        self.tokens.push(Declared {
            blocks: Blocks::default(),
            symbol: symbol.clone(),
            ty: None,
            is_end: false,
            alias: pattern.is_none().then(|| literal(word.text, word)),
            pattern: pattern.map(|text| Spanned { value: text.to_owned(), span: word.span }),
            action: None,
            variant: None,
        });
        Ok(symbol)
    }

    /// Speaks up where a word that has no rule may not be meant as a keyword.
    fn check_keyword(&self, word: &Word, found: &mut Diagnostics) -> Read<()> {
        let is_affordable = self.seen.len() * self.with_rules.len() <= MOST_COMPARISONS;
        let mut names: Vec<&str> =
            if is_affordable { self.with_rules.iter().copied().collect() } else { Vec::new() };
        let text = word.text;
        if word.kind == WordKind::Angled {
            let fault = Diagnostic::error(
                Problem::UndefinedSymbol,
                word.span,
                format!("`{text}` has no rule"),
            );
            let help = format!("give it one, or write `{}` for a token", word.inner());
            return Err(fault.help(help).correct(text, names, [word.span]));
        }
        let capitals: Vec<&str> = text.matches(char::is_uppercase).collect();
        let is_named = |letter: &&str| self.with_rules.contains(letter);
        if self.has_letters_only && !capitals.is_empty() && capitals.iter().all(is_named) {
            let message = format!("`{text}` could be a token or several symbols");
            let help = format!("{}; otherwise put blanks between them", word.quoting());
            return Err(Diagnostic::error(Problem::AmbiguousBnf, word.span, message).help(help));
        }
        let message = format!("`{text}` has no rule, so it is read as a token");
        let warning = Diagnostic::warning(Problem::AmbiguousBnf, word.span, message);
        let angled = format!("<{text}>");
        let warning = if self.with_rules.contains(angled.as_str()) {
            warning.help(format!("did you mean `{angled}`?"))
        } else {
            // A short word, or one in another case, is like a name too often by chance or design.
            let is_rival = |name: &&str| {
                text.len() > 3 && !name.starts_with('<') && !name.eq_ignore_ascii_case(text)
            };
            names.retain(is_rival);
            warning.suggest(text, names)
        };
        if warning.help.is_some() {
            found.push(warning.note("in quotes, it is a token beyond doubt"));
        }
        Ok(())
    }

    pub fn into_declaration(self) -> Declaration {
        Declaration { kind: DeclarationKind::Token, symbols: self.tokens }
    }
}

fn unescape(word: &Word) -> Read<String> {
    let (mut text, mut characters) = (String::new(), word.inner().chars());
    while let Some(character) = characters.next() {
        text.push(match (character == '\\').then(|| characters.next()).flatten() {
            None => character,
            Some('n') => '\n',
            Some('r') => '\r',
            Some('t') => '\t',
            Some('\\') => '\\',
            Some(other) => {
                let fault = Diagnostic::error(
                    Problem::BadLiteral,
                    word.span,
                    format!("`\\{other}` is not an escape"),
                );
                return Err(fault.help(r"there are `\n`, `\r`, `\t` and `\\`"));
            }
        });
    }
    Ok(text)
}

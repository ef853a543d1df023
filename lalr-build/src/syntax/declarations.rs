//! Reads the directives that have a list of symbols.

use super::reader::{Read, Reader};
use super::tokens::Token;
use super::{Associativity, Declaration, DeclarationKind, Declared, Key, Language};
use crate::base::diagnostic::Diagnostic;
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};

pub const WITH_SYMBOLS: [(&str, DeclarationKind); 16] = [
    ("token", DeclarationKind::Token),
    ("term", DeclarationKind::Token),
    ("nterm", DeclarationKind::Nonterminal),
    ("type", DeclarationKind::Type),
    ("left", DeclarationKind::Precedence(Associativity::Left)),
    ("right", DeclarationKind::Precedence(Associativity::Right)),
    ("nonassoc", DeclarationKind::Precedence(Associativity::Nonassoc)),
    ("binary", DeclarationKind::Precedence(Associativity::Nonassoc)),
    ("precedence", DeclarationKind::Precedence(Associativity::Unspecified)),
    ("start", DeclarationKind::Start),
    ("reserved", DeclarationKind::Reserved),
    ("short-forms", DeclarationKind::ShortForms),
    ("catch-all", DeclarationKind::CatchAll),
    ("immediate", DeclarationKind::Immediate),
    ("sync", DeclarationKind::Sync),
    ("terminator", DeclarationKind::Terminator),
];

impl Reader<'_> {
    pub fn declaration(&mut self, kind: DeclarationKind, span: Span) -> Read<()> {
        use DeclarationKind::{Nonterminal, Precedence, Reserved, ShortForms, Type};
        let takes_numbers: bool = matches!(kind, DeclarationKind::Token | Precedence(_));
        let takes_tags: bool = takes_numbers || matches!(kind, Type | Nonterminal);
        let mut symbols: Vec<Declared> = Vec::new();
        let mut ty: Option<Spanned<String>> = None;
        let lacks_symbol: bool = loop {
            let tag: Option<Spanned<String>> = if takes_tags { self.tag() } else { None };
            let Some(symbol) = self.mention() else {
                break tag.is_some()
                    || symbols.is_empty() && !matches!(kind, Reserved | ShortForms);
            };
            ty = tag.or(ty);
            let is_end: bool = takes_numbers && self.number().is_some_and(|code| code.value == 0);
            let mut declared: Declared = Declared {
                symbol,
                ty: ty.clone(),
                is_end,
                alias: None,
                pattern: None,
                action: None,
            };
            if kind == DeclarationKind::Token {
                self.token_details(&mut declared)?;
            }
            symbols.push(declared);
        };
        if lacks_symbol {
            return Err(self.expected(&format!("a symbol after `{}`", &self.text[span.range()])));
        }
        self.file.declarations.push(Declaration { kind, symbols });
        Ok(())
    }

    fn token_details(&mut self, token: &mut Declared) -> Read<()> {
        let can_have_alias = !matches!(token.symbol.key, Key::String(_));
        if can_have_alias && matches!(self.peek(), Token::Symbol(Key::String(_))) {
            token.alias = self.mention();
        }
        token.pattern = self.pattern();
        token.action = self.braces();
        if token.pattern.is_some() || token.action.is_some() {
            self.file.settings.language = Language::Rust;
        }
        match self.pattern() {
            Some(second) => {
                Err(Diagnostic::error(Problem::Syntax, second.span, "a token has one pattern")
                    .help("join the two with `|`; a slash inside a pattern is written `\\/`"))
            }
            None => Ok(()),
        }
    }
}

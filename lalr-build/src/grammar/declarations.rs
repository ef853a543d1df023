//! Applies the declarations to the numbered symbols.

use super::actions::{self, Scope};
use super::settings::rust_type;
use super::symbols::{Names, identifiers};
use super::{Boundary, Grammar, Lexeme, Precedence, Symbol, Terminal, is_word, short_form};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Topic};
use crate::base::problem::Problem;
use crate::base::source::Spanned;
use crate::syntax::{Declaration, DeclarationKind, Declared, File, Language, Mention};

pub fn apply(file: &File, grammar: &mut Grammar, names: &Names, diagnostics: &mut Diagnostics) {
    let mut declarer: Declarer =
        Declarer { grammar, names, applied_to_all: Vec::new(), diagnostics };
    declarer.set_types(file);
    declarer.apply_all(file);
}

struct Declarer<'a> {
    grammar: &'a mut Grammar,
    names: &'a Names,
    /// The directives that have stood without a list.
    applied_to_all: Vec<DeclarationKind>,
    diagnostics: &'a mut Diagnostics,
}

impl Declarer<'_> {
    fn set_types(&mut self, file: &File) {
        for (kind, entry) in file.declared() {
            match (self.names.symbols.get(&entry.symbol.key), &entry.ty) {
                (Some(&symbol), Some(ty)) => self.set_type(symbol, ty),
                (None, _) if kind != DeclarationKind::Start => self.unknown(kind, &entry.symbol),
                _ => {}
            }
        }
        for group in &file.rules {
            if let (Some(&symbol), Some(ty)) = (self.names.symbols.get(&group.left.key), &group.ty)
            {
                self.set_type(symbol, ty);
            }
        }
        for info in self.grammar.nonterminals.iter_mut() {
            if info.ty.is_none() {
                info.ty = file.settings.action_type.as_ref().map(rust_type);
            }
        }
    }

    fn unknown(&mut self, kind: DeclarationKind, symbol: &Mention) {
        let message: String = format!("`{}` is neither a token nor in any rule", symbol.spelling);
        let mut found: Diagnostic = match kind {
            DeclarationKind::Type | DeclarationKind::Nonterminal => {
                Diagnostic::warning(Problem::Meaning, symbol.span, message)
            }
            _ => Diagnostic::error(Problem::Meaning, symbol.span, message),
        };
        if !self.diagnostics.is_flooded() {
            let mut known: Vec<&str> = identifiers(self.grammar);
            for info in self.grammar.nonterminals.iter() {
                known.push(&info.name);
            }
            found = found.suggest(&symbol.spelling, known);
        }
        self.diagnostics.push(found);
    }

    fn apply_all(&mut self, file: &File) {
        // What `%reserved` and the like may mark depends on the patterns, so tokens come first.
        for list in &file.declarations {
            if list.kind == DeclarationKind::Token {
                self.apply(list, 0);
            }
        }
        for token in self.grammar.terminals.iter_mut() {
            let is_only_described: bool = token.identifier.is_some() && token.ty.is_some();
            if is_only_described
                && token.action.is_none()
                && matches!(token.lexeme, Lexeme::Literal(_))
            {
                token.lexeme = Lexeme::None;
            }
        }
        let others = file.declarations.iter().filter(|list| list.kind != DeclarationKind::Token);
        for (level, list) in others.enumerate() {
            self.apply(list, level);
        }
    }

    fn set_type(&mut self, symbol: Symbol, ty: &Spanned<String>) {
        if self.grammar.settings.foreign_tags.is_some() {
            return;
        }
        let (name, ty) = (self.grammar.name(symbol).to_owned(), rust_type(ty));
        let slot = match symbol {
            Symbol::Terminal(terminal) => &mut self.grammar.terminals[terminal].ty,
            Symbol::Nonterminal(nonterminal) => &mut self.grammar.nonterminals[nonterminal].ty,
        };
        match slot {
            _ if ty.value.is_empty() => self.diagnostics.push(
                Diagnostic::blocker(Problem::Meaning, ty.span, "this type is empty")
                    .about(Topic::Code),
            ),
            Some(earlier) if earlier.value != ty.value => {
                let fault = Diagnostic::error(
                    Problem::Meaning,
                    ty.span,
                    format!("`{name}` is given two types"),
                );
                self.diagnostics.push(fault.label(earlier.span, "the first"));
            }
            _ => *slot = Some(ty),
        }
    }

    fn apply(&mut self, list: &Declaration, level: usize) {
        if list.symbols.is_empty() && !self.applied_to_all.contains(&list.kind) {
            self.applied_to_all.push(list.kind);
            for token in self.grammar.terminals.iter_mut() {
                let Lexeme::Literal(text) = &token.lexeme else { continue };
                token.is_reserved |= list.kind == DeclarationKind::Reserved && is_word(text);
                token.has_short_form |=
                    list.kind == DeclarationKind::ShortForms && short_form(text).is_some();
            }
        }
        for entry in &list.symbols {
            let Mention { key, spelling, span } = &entry.symbol;
            let outcome = match (self.names.symbols.get(key), list.kind) {
                (None, _) | (_, DeclarationKind::Type) => Ok(()),
                (
                    Some(Symbol::Nonterminal(_)),
                    DeclarationKind::Nonterminal | DeclarationKind::Start,
                ) => Ok(()),
                (Some(Symbol::Nonterminal(_)), _) => Err(format!("`{spelling}` is not a token")),
                (
                    Some(Symbol::Terminal(_)),
                    DeclarationKind::Nonterminal | DeclarationKind::Start,
                ) => Err(format!("`{spelling}` is a token, but a nonterminal must stand here")),
                (Some(&Symbol::Terminal(terminal)), kind) => {
                    self.mark(terminal, kind, entry, level)
                }
            };
            if let Err(message) = outcome {
                self.diagnostics.push(Diagnostic::error(Problem::Meaning, *span, message));
            }
        }
    }

    fn mark(
        &mut self,
        terminal: Terminal,
        kind: DeclarationKind,
        entry: &Declared,
        level: usize,
    ) -> Result<(), String> {
        let is_special = terminal == self.grammar.end || Some(terminal) == self.grammar.error;
        let action = entry
            .action
            .as_ref()
            .filter(|_| self.grammar.settings.language != Language::Foreign)
            .map(|block| {
                actions::resolve(block, &Scope::Token(terminal), self.grammar, self.diagnostics)
            });
        let has_terminator =
            kind == DeclarationKind::Terminator && self.grammar.terminator().is_some();
        let token = &mut self.grammar.terminals[terminal];
        let name = &entry.symbol.spelling;
        match kind {
            DeclarationKind::Precedence(associativity) => {
                let precedence = Precedence { level, associativity, span: entry.symbol.span };
                if token.precedence.replace(precedence).is_some() {
                    return Err(format!("`{name}` is given a precedence twice"));
                }
            }
            DeclarationKind::Token if entry.pattern.is_none() && action.is_none() => {}
            _ if is_special => {
                return Err(format!("`{name}` has no text, so the lexer cannot match it"));
            }
            DeclarationKind::Token => {
                if matches!(token.lexeme, Lexeme::Pattern(_)) || token.action.is_some() {
                    return Err(format!("`{name}` is given a pattern or an action twice"));
                }
                if let Some(pattern) = &entry.pattern {
                    token.lexeme = Lexeme::Pattern(pattern.clone());
                }
                token.action = action;
                if matches!(token.lexeme, Lexeme::None) {
                    return Err(format!("`{name}` has an action, but no pattern"));
                }
            }
            _ if matches!(token.lexeme, Lexeme::None) => {
                return Err(format!("`{name}` has no pattern, so the lexer cannot match it"));
            }
            DeclarationKind::ShortForms => {
                if !matches!(&token.lexeme, Lexeme::Literal(text) if short_form(text).is_some()) {
                    return Err(format!(
                        "`{name}` has no short form in capitals, as \"MEASure\" has"
                    ));
                }
                token.has_short_form = true;
            }
            DeclarationKind::Reserved => token.is_reserved = true,
            DeclarationKind::CatchAll => token.is_catch_all = true,
            DeclarationKind::Immediate => token.is_immediate = true,
            DeclarationKind::Sync => token.boundary = token.boundary.or(Some(Boundary::Sync)),
            DeclarationKind::Terminator if has_terminator => {
                return Err("a grammar can have only one `%terminator`".to_owned());
            }
            DeclarationKind::Terminator => token.boundary = Some(Boundary::Terminator),
            DeclarationKind::Nonterminal | DeclarationKind::Type | DeclarationKind::Start => {}
        }
        Ok(())
    }
}

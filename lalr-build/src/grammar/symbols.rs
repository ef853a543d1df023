//! Decides which names are terminals and which nonterminals, numbers them, and applies the
//! declarations to them.

use std::collections::{HashMap, HashSet};

use super::actions::{self, Scope};
use super::{
    Grammar, Lexeme, Nonterminal, NonterminalInfo, Origin, Precedence, Symbol, Terminal,
    TerminalInfo, is_word, same_type, short_form,
};
use crate::diagnostic::{Diagnostic, Diagnostics, Topic};
use crate::index::{Id, IdVec};
use crate::lean::{CollectVec, LeanSort};
use crate::source::{Span, Spanned};
use crate::syntax::{
    Declaration, DeclarationKind, Declared, Element, ElementKind, File, Key, Language, Mention,
};

/// What each name stands for.
#[derive(Default)]
pub struct Names {
    pub symbols: HashMap<Key, Symbol>,
    /// The terminal for the `%raw` at each place.
    pub raws: HashMap<Span, Terminal>,
}

/// A grammar with all symbols and no rules yet.
pub fn declare(file: &File, diagnostics: &mut Diagnostics) -> (Grammar, Names) {
    let mut grammar = Grammar {
        terminals: IdVec::default(),
        nonterminals: IdVec::default(),
        rules: IdVec::default(),
        starts: Vec::new(),
        end: Terminal(0),
        error: None,
        on_error: None,
        settings: file.settings.clone(),
        spellings: HashMap::new(),
    };
    let mut names = Names::default();
    let uses = Uses::of(file);
    number_terminals(file, &uses, &mut grammar, &mut names, diagnostics);
    number_nonterminals(file, &uses, &mut grammar, &mut names, diagnostics);
    let mut declarer =
        Declarer { grammar: &mut grammar, names: &names, applied_to_all: Vec::new(), diagnostics };
    declarer.apply_all(file);
    (grammar, names)
}

/// What the rules name, in order.
#[derive(Default)]
struct Uses<'a> {
    mentions: Vec<&'a Mention>,
    raws: Vec<Span>,
}

impl<'a> Uses<'a> {
    fn of(file: &'a File) -> Self {
        let mut uses = Self::default();
        for group in &file.rules {
            uses.mentions.push(&group.left);
            for alternative in &group.alternatives {
                alternative.elements.iter().for_each(|element| uses.add(element));
                uses.mentions.extend(&alternative.precedence);
            }
        }
        uses
    }

    fn add(&mut self, element: &'a Element) {
        match &element.kind {
            ElementKind::Symbol(mention) => self.mentions.push(mention),
            ElementKind::Action { .. } => {}
            ElementKind::Raw { count, .. } => self.raws.push(count.span),
            ElementKind::Group(group) => group.iter().flatten().for_each(|inner| self.add(inner)),
            ElementKind::Optional(item) => self.add(item),
            ElementKind::List { item, separator, .. } => {
                self.add(item);
                separator.iter().for_each(|separator| self.add(separator));
            }
        }
    }
}

fn name_key(name: &str) -> Key {
    Key::Name(name.to_owned())
}

fn declared(file: &File) -> impl Iterator<Item = (DeclarationKind, &Declared)> {
    file.declarations.iter().flat_map(|list| list.symbols.iter().map(|symbol| (list.kind, symbol)))
}

/// Maps every other spelling of a token to its main one. The end marker's is `YYEOF`.
fn aliases(file: &File, diagnostics: &mut Diagnostics) -> HashMap<Key, Key> {
    let mut main = HashMap::from([(name_key("YYerror"), name_key("error"))]);
    for (_, token) in declared(file).filter(|(_, token)| token.is_end) {
        main.insert(token.symbol.key.clone(), name_key("YYEOF"));
    }
    let mut alias_of: HashMap<Key, Key> = HashMap::new();
    for (_, token) in declared(file) {
        let Some(alias) = &token.alias else { continue };
        let owner: Key = main.get(&token.symbol.key).unwrap_or(&token.symbol.key).clone();
        let (name, spelling): (&str, &str) = (&token.symbol.spelling, &alias.spelling);
        let message: String = match main.get(&alias.key) {
            Some(known) if *known == owner => continue,
            Some(_) => format!("{spelling} is already the alias of another token"),
            None if alias_of.contains_key(&owner) => {
                format!("`{name}` already has an alias, so {spelling} is a token of its own")
            }
            None => {
                alias_of.insert(owner.clone(), alias.key.clone());
                main.insert(alias.key.clone(), owner);
                continue;
            }
        };
        diagnostics.push(Diagnostic::warning(alias.span, message));
    }
    main
}

fn number_terminals(
    file: &File,
    uses: &Uses,
    grammar: &mut Grammar,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) {
    let main = aliases(file, diagnostics);
    let defined: HashSet<&Key> = file.rules.iter().map(|group| &group.left.key).collect();
    let after_prec = file.rules.iter().flat_map(|g| &g.alternatives).flat_map(|a| &a.precedence);
    let predefined = ["error", "YYerror", "YYEOF", "YYUNDEF"].map(name_key);
    let tokens: HashSet<&Key> = declared(file)
        .filter(|(kind, _)| matches!(kind, DeclarationKind::Token | DeclarationKind::Precedence(_)))
        .map(|(_, token)| &token.symbol.key)
        .chain(after_prec.map(|mention| &mention.key).filter(|key| !defined.contains(key)))
        .chain(&predefined)
        .collect();

    let end_key = name_key("YYEOF");
    let main_key = |mention: &Mention| main.get(&mention.key).unwrap_or(&mention.key).clone();
    let mut mentions: Vec<&Mention> = declared(file)
        .flat_map(|(_, token)| std::iter::once(&token.symbol).chain(&token.alias))
        .chain(uses.mentions.iter().copied())
        .filter(|mention| !matches!(mention.key, Key::Name(_)) || tokens.contains(&mention.key))
        .collect_vec();
    mentions.lean_sort_by_key(|mention| mention.span);
    let (of_end, others): (Vec<&Mention>, _) =
        mentions.iter().partition(|m| main_key(m) == end_key);

    let name = |grammar: &mut Grammar, mention: &Mention| {
        let terminal = *grammar.spellings.entry(main_key(mention)).or_insert_with(|| {
            grammar.terminals.push(TerminalInfo { span: mention.span, ..TerminalInfo::default() })
        });
        grammar.spellings.insert(mention.key.clone(), terminal);
        spell(&mut grammar.terminals[terminal], mention);
        terminal
    };
    others.into_iter().for_each(|mention| _ = name(grammar, mention));
    for &span in &uses.raws {
        let raw = TerminalInfo { name: "%raw".to_owned(), span, ..TerminalInfo::default() };
        names.raws.insert(span, grammar.terminals.push(raw));
    }
    grammar.end = grammar.terminals.push(TerminalInfo::default());
    grammar.spellings.insert(end_key.clone(), grammar.end);
    of_end.into_iter().for_each(|mention| _ = name(grammar, mention));
    let end = &mut grammar.terminals[grammar.end];
    if end.name.is_empty() {
        end.name = "$end".to_owned();
    }
    end.lexeme = Lexeme::None;
    grammar.error = grammar.spellings.get(&name_key("error")).copied();
    let spellings = grammar.spellings.iter();
    names.symbols.extend(spellings.map(|(key, &id)| (key.clone(), Symbol::Terminal(id))));
}

/// Notes one spelling of a terminal. Messages prefer an alias, and the lexer a character.
fn spell(terminal: &mut TerminalInfo, mention: &Mention) {
    let is_alias = matches!(mention.key, Key::String(_));
    if terminal.name.is_empty() || is_alias && !terminal.name.starts_with('"') {
        terminal.name.clone_from(&mention.spelling);
    }
    match &mention.key {
        Key::Name(name) => _ = terminal.identifier.get_or_insert_with(|| name.clone()),
        Key::String(text) if text.is_empty() && terminal.identifier.is_some() => {}
        Key::String(_) if matches!(terminal.lexeme, Lexeme::Literal(_)) => {}
        Key::Character(text) | Key::String(text) => terminal.lexeme = Lexeme::Literal(text.clone()),
    }
}

fn number_nonterminals(
    file: &File,
    uses: &Uses,
    grammar: &mut Grammar,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) {
    let mut defined: HashMap<&Key, Span> = HashMap::new();
    for left in file.rules.iter().map(|group| &group.left) {
        if let Some(&Symbol::Terminal(token)) = names.symbols.get(&left.key) {
            let fault = Diagnostic::error(
                left.span,
                format!("a rule for `{}`, which is a token", left.spelling),
            );
            let first = grammar.terminals[token].span;
            diagnostics.push(if first == left.span {
                fault
            } else {
                fault.label(first, "first named here")
            });
        }
        defined.entry(&left.key).or_insert(left.span);
    }
    for (_, ruleless) in declared(file).filter(|(kind, _)| *kind == DeclarationKind::Nonterminal) {
        defined.entry(&ruleless.symbol.key).or_insert(ruleless.symbol.span);
    }
    let starts = declared(file).filter(|(kind, _)| *kind == DeclarationKind::Start);
    let mut undefined: HashSet<&Key> = HashSet::new();
    for mention in uses.mentions.iter().copied().chain(starts.map(|(_, start)| &start.symbol)) {
        if names.symbols.contains_key(&mention.key) {
            continue;
        }
        let name = mention.spelling.clone();
        if let Some(&span) = defined.get(&mention.key) {
            let info = NonterminalInfo {
                name,
                span,
                ty: None,
                origin: Origin::Written,
                rules: Vec::new(),
            };
            names
                .symbols
                .insert(mention.key.clone(), Symbol::Nonterminal(grammar.nonterminals.push(info)));
        } else if undefined.len() <= Diagnostics::MOST_SHOWN && undefined.insert(&mention.key) {
            let tokens = grammar.terminals.iter().filter_map(|token| token.identifier.as_deref());
            let known = file.rules.iter().map(|group| group.left.spelling.as_str()).chain(tokens);
            let fault = Diagnostic::error(mention.span, format!("`{name}` is not defined"))
                .help(format!("give it a rule, or declare it with `%token {name}`"));
            diagnostics.push(fault.suggest(&name, known));
        }
    }
}

struct Declarer<'a> {
    grammar: &'a mut Grammar,
    names: &'a Names,
    /// The directives that have stood without a list.
    applied_to_all: Vec<DeclarationKind>,
    diagnostics: &'a mut Diagnostics,
}

impl Declarer<'_> {
    fn apply_all(&mut self, file: &File) {
        for (kind, entry) in declared(file) {
            match (self.names.symbols.get(&entry.symbol.key), &entry.ty) {
                (Some(&symbol), Some(ty)) => self.set_type(symbol, ty),
                (None, _) if kind != DeclarationKind::Start => {
                    let message =
                        format!("`{}` is neither a token nor in any rule", entry.symbol.spelling);
                    let is_yaccs =
                        matches!(kind, DeclarationKind::Type | DeclarationKind::Nonterminal);
                    let report = if is_yaccs { Diagnostic::warning } else { Diagnostic::error };
                    let known = self.grammar.nonterminals.iter().map(|info| info.name.as_str());
                    let tokens =
                        self.grammar.terminals.iter().filter_map(|t| t.identifier.as_deref());
                    let mut found = report(entry.symbol.span, message);
                    if !self.diagnostics.is_flooded() {
                        found = found.suggest(&entry.symbol.spelling, known.chain(tokens));
                    }
                    self.diagnostics.push(found);
                }
                _ => {}
            }
        }
        for group in &file.rules {
            if let Some((&symbol, ty)) =
                self.names.symbols.get(&group.left.key).zip(group.ty.as_ref())
            {
                self.set_type(symbol, ty);
            }
        }
        if let Some(ty) = &file.settings.action_type {
            self.grammar
                .nonterminals
                .iter_mut()
                .for_each(|info| _ = info.ty.get_or_insert(ty.clone()));
        }
        // What `%reserved` and the like may mark depends on the patterns, so tokens come first.
        let (tokens, others): (Vec<_>, Vec<_>) =
            file.declarations.iter().partition(|list| list.kind == DeclarationKind::Token);
        tokens.into_iter().for_each(|list| self.apply(list, 0));
        for token in self.grammar.terminals.iter_mut() {
            let is_only_described = token.identifier.is_some() && token.ty.is_some();
            if is_only_described
                && token.action.is_none()
                && matches!(token.lexeme, Lexeme::Literal(_))
            {
                token.lexeme = Lexeme::None;
            }
        }
        others.into_iter().enumerate().for_each(|(level, list)| self.apply(list, level));
    }

    fn set_type(&mut self, symbol: Symbol, ty: &Spanned<String>) {
        if self.grammar.settings.foreign_tags.is_some() {
            return;
        }
        let name = self.grammar.name(symbol).to_owned();
        let slot = match symbol {
            Symbol::Terminal(terminal) => &mut self.grammar.terminals[terminal].ty,
            Symbol::Nonterminal(nonterminal) => &mut self.grammar.nonterminals[nonterminal].ty,
        };
        match slot {
            _ if ty.value.is_empty() => self
                .diagnostics
                .push(Diagnostic::blocker(ty.span, "this type is empty").about(Topic::Code)),
            Some(earlier) if !same_type(&earlier.value, &ty.value) => {
                let fault = Diagnostic::error(ty.span, format!("`{name}` is given two types"));
                self.diagnostics.push(fault.label(earlier.span, "the first"));
            }
            _ => *slot = Some(ty.clone()),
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
                self.diagnostics.push(Diagnostic::error(*span, message));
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
            DeclarationKind::Sync => token.is_sync = true,
            DeclarationKind::Terminator if has_terminator => {
                return Err("a grammar can have only one `%terminator`".to_owned());
            }
            DeclarationKind::Terminator => (token.is_sync, token.is_terminator) = (true, true),
            DeclarationKind::Nonterminal | DeclarationKind::Type | DeclarationKind::Start => {}
        }
        Ok(())
    }
}

/// The start symbols: those of `%start`, or else the first rule's left side.
pub fn start_symbols(file: &File, names: &Names) -> Vec<Nonterminal> {
    let mut mentions: Vec<&Mention> = declared(file)
        .filter(|(kind, _)| *kind == DeclarationKind::Start)
        .map(|(_, start)| &start.symbol)
        .collect_vec();
    if mentions.is_empty() {
        mentions.extend(file.rules.first().map(|group| &group.left));
    }
    let mut seen = HashSet::new();
    let symbols =
        mentions.into_iter().filter_map(|mention| match names.symbols.get(&mention.key) {
            Some(&Symbol::Nonterminal(symbol)) => Some(symbol),
            _ => None,
        });
    symbols.filter(|symbol| seen.insert(symbol.index())).collect_vec()
}

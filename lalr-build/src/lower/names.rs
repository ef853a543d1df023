//! After this pass every name in the file stands for a token or a nonterminal, or has been
//! reported. All spellings of a token are one name.

use std::collections::HashMap;

use super::draft::{Definition, Draft, Name, RuleName, TokenName};
use crate::base::bitset::BitSet;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::problem::Problem;
use crate::base::sorted::Sort;
use crate::base::source::Span;
use crate::grammar::{Lexeme, Origin, Settings, TerminalInfo};
use crate::syntax::{
    DeclarationKind, Element, ElementKind, File, Key, Mention, PREDEFINED, RuleGroup,
};

/// Where each of some names first stands.
type Places<'a> = HashMap<&'a Key, Span>;

/// What each name stands for.
pub struct Names(HashMap<Key, Name>);

impl Names {
    pub fn get(&self, key: &Key) -> Option<Name> {
        self.0.get(key).copied()
    }
}

/// A draft with all written symbols, and no rules yet.
pub fn resolve(file: &File, settings: Settings, diagnostics: &mut Diagnostics) -> (Draft, Names) {
    let mut draft = Draft::new(settings);
    let in_rules = mentions_in_rules(file);
    let mut with_rules = Places::new();
    for RuleGroup { left, .. } in &file.rules {
        with_rules.entry(&left.key).or_insert(left.span);
    }
    let mentions = token_mentions(file, in_rules.clone(), &with_rules);
    name_tokens(&mentions, &aliases(file, diagnostics), &mut draft);
    refuse_rules_for_tokens(file, &draft, diagnostics);
    let tokens = draft.spellings.iter().map(|(key, &token)| (key.clone(), Name::Token(token)));
    let mut names = Names(tokens.collect());
    name_nonterminals(file, in_rules, with_rules, &mut draft, &mut names, diagnostics);
    draft.starts = start_symbols(file, &draft, &names);
    (draft, names)
}

/// What the rules name, in order.
fn mentions_in_rules(file: &File) -> Vec<&Mention> {
    let mut mentions = Vec::new();
    for group in &file.rules {
        mentions.push(&group.left);
        for alternative in &group.alternatives {
            for element in &alternative.elements {
                add_mentions(element, &mut mentions);
            }
            mentions.extend(alternative.precedence.as_ref());
        }
    }
    mentions
}

fn add_mentions<'a>(element: &'a Element, mentions: &mut Vec<&'a Mention>) {
    match &element.kind {
        ElementKind::Symbol(mention) => mentions.push(mention),
        ElementKind::Action { .. } | ElementKind::Raw { .. } => {}
        ElementKind::Group(alternatives) => {
            for inner in alternatives.iter().flatten() {
                add_mentions(inner, mentions);
            }
        }
        ElementKind::Optional(item) => add_mentions(item, mentions),
        ElementKind::List { item, separator, .. } => {
            add_mentions(item, mentions);
            if let Some(separator) = separator {
                add_mentions(separator, mentions);
            }
        }
    }
}

fn name_key(name: &str) -> Key {
    Key::Name(name.to_owned())
}

/// The symbols of one kind of declaration.
fn declared_as(file: &File, wanted: DeclarationKind) -> Vec<&Mention> {
    let entries = file.declared().filter(|(kind, _)| *kind == wanted);
    entries.map(|(_, entry)| &entry.symbol).collect()
}

/// Maps every other spelling of a token to its main one. The end marker's is `YYEOF`.
fn aliases(file: &File, diagnostics: &mut Diagnostics) -> HashMap<Key, Key> {
    let mut main = HashMap::new();
    main.insert(name_key("YYerror"), name_key("error"));
    for (_, token) in file.declared() {
        if token.is_end {
            main.insert(token.symbol.key.clone(), name_key("YYEOF"));
        }
    }
    let mut alias_of = HashMap::new();
    for (_, token) in file.declared() {
        let Some(alias) = &token.alias else { continue };
        let owner = main.get(&token.symbol.key).unwrap_or(&token.symbol.key).clone();
        let (name, spelling) = (&token.symbol.spelling, &alias.spelling);
        let message = match main.get(&alias.key) {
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
        diagnostics.push(Diagnostic::warning(Problem::Repeated, alias.span, message));
    }
    main
}

/// Every place that names a token, in the order of the file.
fn token_mentions<'a>(
    file: &'a File,
    mut mentions: Vec<&'a Mention>,
    with_rules: &Places,
) -> Vec<&'a Mention> {
    let mut tokens = Places::new();
    for (kind, entry) in file.declared() {
        mentions.push(&entry.symbol);
        mentions.extend(entry.alias.as_ref());
        if matches!(kind, DeclarationKind::Token | DeclarationKind::Precedence(_)) {
            tokens.insert(&entry.symbol.key, entry.symbol.span);
        }
    }
    for alternative in file.alternatives() {
        if let Some(token) = &alternative.precedence
            && !with_rules.contains_key(&token.key)
        {
            tokens.insert(&token.key, token.span);
        }
    }
    mentions.retain(|mention| match &mention.key {
        Key::Name(name) => PREDEFINED.contains(&name.as_str()) || tokens.contains_key(&mention.key),
        Key::Character(_) | Key::String(_) => true,
    });
    mentions.order_by_key(|mention| mention.span);
    mentions
}

fn name_tokens(mentions: &[&Mention], main: &HashMap<Key, Key>, draft: &mut Draft) {
    draft.spellings.insert(name_key("YYEOF"), TokenName::END);
    for &mention in mentions {
        let key = main.get(&mention.key).unwrap_or(&mention.key);
        let token = draft.spellings.get(key).copied().unwrap_or_else(|| {
            draft.tokens.push(TerminalInfo { span: mention.span, ..TerminalInfo::default() })
        });
        draft.spellings.insert(key.clone(), token);
        draft.spellings.insert(mention.key.clone(), token);
        spell(&mut draft.tokens[token], mention);
    }
    let end = &mut draft.tokens[TokenName::END];
    if end.name.is_empty() {
        end.name = "$end".to_owned();
    }
    end.lexeme = Lexeme::None;
    draft.error = draft.spellings.get(&name_key("error")).copied();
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

fn refuse_rules_for_tokens(file: &File, draft: &Draft, diagnostics: &mut Diagnostics) {
    for RuleGroup { left, .. } in &file.rules {
        let Some(&token) = draft.spellings.get(&left.key) else { continue };
        let message = format!("a rule for `{}`, which is a token", left.spelling);
        let fault = Diagnostic::error(Problem::WrongKindOfSymbol, left.span, message);
        let first = draft.tokens[token].span;
        diagnostics.push(if first == left.span {
            fault
        } else {
            fault.label(first, "first named here")
        });
    }
}

fn name_nonterminals<'a>(
    file: &'a File,
    mut mentions: Vec<&'a Mention>,
    mut defined: Places<'a>,
    draft: &mut Draft,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) {
    for ruleless in declared_as(file, DeclarationKind::Nonterminal) {
        defined.entry(&ruleless.key).or_insert(ruleless.span);
    }
    mentions.append(&mut declared_as(file, DeclarationKind::Start));
    let mut undefined = Places::new();
    for Mention { key, spelling, span } in &mentions {
        if names.get(key).is_some() {
            continue;
        }
        if let Some(&first) = defined.get(key) {
            let definition = Definition::new(spelling.clone(), first, None, Origin::Written);
            names.0.insert(key.clone(), Name::Rule(draft.definitions.push(definition)));
        } else if undefined.len() <= Diagnostics::MOST_SHOWN
            && undefined.insert(key, *span).is_none()
        {
            let rules = file.rules.iter().map(|group| group.left.spelling.as_str());
            let places = mentions.iter().filter(|other| other.key == *key).map(|other| other.span);
            let fault = Diagnostic::error(
                Problem::UndefinedSymbol,
                *span,
                format!("`{spelling}` is not defined"),
            )
            .help(format!("give it a rule, or declare it with `%token {spelling}`"));
            diagnostics.push(fault.correct(spelling, draft.identifiers().chain(rules), places));
        }
    }
}

/// Those of `%start`, or else the first rule's left side.
fn start_symbols(file: &File, draft: &Draft, names: &Names) -> Vec<RuleName> {
    let mut mentions = declared_as(file, DeclarationKind::Start);
    if mentions.is_empty() {
        mentions.extend(file.rules.first().map(|group| &group.left));
    }
    let (mut starts, mut seen) = (Vec::new(), BitSet::empty(draft.definitions.len()));
    for mention in mentions {
        if let Some(Name::Rule(start)) = names.get(&mention.key)
            && seen.insert(start)
        {
            starts.push(start);
        }
    }
    starts
}

//! Decides which names are terminals and which nonterminals, and numbers them.

use std::collections::HashMap;

use super::{
    Grammar, Lexeme, Nonterminal, NonterminalInfo, Origin, Symbol, Terminal, TerminalInfo,
    declarations,
};
use crate::base::bitset::BitSet;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::index::IdVec;
use crate::base::problem::Problem;
use crate::base::sorted::{Sort, SortedMap};
use crate::base::source::Span;
use crate::syntax::{
    DeclarationKind, Element, ElementKind, File, Key, Mention, PREDEFINED, RuleGroup,
};

/// Where each of some names first stands.
type Places<'a> = HashMap<&'a Key, Span>;

/// What each name stands for.
pub struct Names {
    pub symbols: HashMap<Key, Symbol>,
    /// The terminal for the `%raw` at each place.
    pub raws: SortedMap<Span, Terminal>,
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
        settings: super::Settings::new(file.settings.clone()),
        spellings: HashMap::new(),
    };
    let mut names = Names { symbols: HashMap::new(), raws: SortedMap::new() };
    let uses = Uses::of(file);
    let mut with_rules: Places = HashMap::new();
    for RuleGroup { left, .. } in &file.rules {
        with_rules.entry(&left.key).or_insert(left.span);
    }
    let mentions: Vec<&Mention> = terminal_mentions(file, &uses, &with_rules);
    number_terminals(&mentions, &aliases(file, diagnostics), &uses.raws, &mut grammar, &mut names);
    refuse_rules_for_tokens(file, &grammar, diagnostics);
    number_nonterminals(file, &uses, with_rules, &mut grammar, &mut names, diagnostics);
    declarations::apply(file, &mut grammar, &names, diagnostics);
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
                uses.add_all(&alternative.elements);
                uses.mentions.extend(alternative.precedence.as_ref());
            }
        }
        uses
    }

    fn add_all(&mut self, elements: &'a [Element]) {
        for element in elements {
            self.add(element);
        }
    }

    fn add(&mut self, element: &'a Element) {
        match &element.kind {
            ElementKind::Symbol(mention) => self.mentions.push(mention),
            ElementKind::Action { .. } => {}
            ElementKind::Raw { count, .. } => self.raws.push(count.span),
            ElementKind::Group(group) => {
                for elements in group {
                    self.add_all(elements);
                }
            }
            ElementKind::Optional(item) => self.add(item),
            ElementKind::List { item, separator, .. } => {
                self.add(item);
                if let Some(separator) = separator {
                    self.add(separator);
                }
            }
        }
    }
}

fn name_key(name: &str) -> Key {
    Key::Name(name.to_owned())
}

/// The symbols of one kind of declaration.
fn declared_as(file: &File, wanted: DeclarationKind) -> Vec<&Mention> {
    let entries = file.declared().into_iter().filter(|(kind, _)| *kind == wanted);
    entries.map(|(_, entry)| &entry.symbol).collect()
}

/// The names that `%token` has given.
pub fn identifiers(grammar: &Grammar) -> Vec<&str> {
    grammar.terminals.iter().filter_map(|token| token.identifier.as_deref()).collect()
}

/// Maps every other spelling of a token to its main one. The end marker's is `YYEOF`.
fn aliases(file: &File, diagnostics: &mut Diagnostics) -> HashMap<Key, Key> {
    let mut main: HashMap<Key, Key> = HashMap::new();
    main.insert(name_key("YYerror"), name_key("error"));
    for (_, token) in file.declared() {
        if token.is_end {
            main.insert(token.symbol.key.clone(), name_key("YYEOF"));
        }
    }
    let mut alias_of: HashMap<Key, Key> = HashMap::new();
    for (_, token) in file.declared() {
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
        diagnostics.push(Diagnostic::warning(Problem::Meaning, alias.span, message));
    }
    main
}

/// Every place that names a terminal, in the order of the file.
fn terminal_mentions<'a>(file: &'a File, uses: &Uses<'a>, with_rules: &Places) -> Vec<&'a Mention> {
    let mut tokens: Places = HashMap::new();
    let mut mentions: Vec<&Mention> = uses.mentions.clone();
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

fn number_terminals(
    mentions: &[&Mention],
    main: &HashMap<Key, Key>,
    raws: &[Span],
    grammar: &mut Grammar,
    names: &mut Names,
) {
    let end_key: Key = name_key("YYEOF");
    let name_all = |grammar: &mut Grammar, of_end: bool| {
        for &mention in mentions {
            let key: &Key = main.get(&mention.key).unwrap_or(&mention.key);
            if (*key == end_key) == of_end {
                name_terminal(grammar, key, mention);
            }
        }
    };
    name_all(grammar, false);
    for &span in raws {
        let raw = TerminalInfo { name: "%raw".to_owned(), span, ..TerminalInfo::default() };
        names.raws.insert(span, grammar.terminals.push(raw));
    }
    grammar.end = grammar.terminals.push(TerminalInfo::default());
    grammar.spellings.insert(end_key.clone(), grammar.end);
    name_all(grammar, true);
    let end = &mut grammar.terminals[grammar.end];
    if end.name.is_empty() {
        end.name = "$end".to_owned();
    }
    end.lexeme = Lexeme::None;
    grammar.error = grammar.spellings.get(&name_key("error")).copied();
    for (key, &terminal) in &grammar.spellings {
        names.symbols.insert(key.clone(), Symbol::Terminal(terminal));
    }
}

/// Makes `mention` a spelling of the terminal whose main key is `key`, which may be new.
fn name_terminal(grammar: &mut Grammar, key: &Key, mention: &Mention) {
    let terminal: Terminal = grammar.spellings.get(key).copied().unwrap_or_else(|| {
        grammar.terminals.push(TerminalInfo { span: mention.span, ..TerminalInfo::default() })
    });
    grammar.spellings.insert(key.clone(), terminal);
    grammar.spellings.insert(mention.key.clone(), terminal);
    spell(&mut grammar.terminals[terminal], mention);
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

fn refuse_rules_for_tokens(file: &File, grammar: &Grammar, diagnostics: &mut Diagnostics) {
    for RuleGroup { left, .. } in &file.rules {
        let Some(&token) = grammar.spellings.get(&left.key) else { continue };
        let message: String = format!("a rule for `{}`, which is a token", left.spelling);
        let (fault, first) = (
            Diagnostic::error(Problem::Meaning, left.span, message),
            grammar.terminals[token].span,
        );
        diagnostics.push(if first == left.span {
            fault
        } else {
            fault.label(first, "first named here")
        });
    }
}

fn number_nonterminals<'a>(
    file: &'a File,
    uses: &Uses<'a>,
    mut defined: Places<'a>,
    grammar: &mut Grammar,
    names: &mut Names,
    diagnostics: &mut Diagnostics,
) {
    for ruleless in declared_as(file, DeclarationKind::Nonterminal) {
        defined.entry(&ruleless.key).or_insert(ruleless.span);
    }
    let mut mentions: Vec<&Mention> = uses.mentions.clone();
    mentions.append(&mut declared_as(file, DeclarationKind::Start));
    let mut undefined: Places = HashMap::new();
    for Mention { key, spelling: name, span } in mentions {
        if names.symbols.contains_key(key) {
            continue;
        }
        if let Some(&first) = defined.get(key) {
            let info: NonterminalInfo = NonterminalInfo::new(name.clone(), first, Origin::Written);
            names.symbols.insert(key.clone(), Symbol::Nonterminal(grammar.nonterminals.push(info)));
        } else if undefined.len() <= Diagnostics::MOST_SHOWN
            && undefined.insert(key, *span).is_none()
        {
            let mut known: Vec<&str> = identifiers(grammar);
            for group in &file.rules {
                known.push(&group.left.spelling);
            }
            let fault: Diagnostic =
                Diagnostic::error(Problem::Meaning, *span, format!("`{name}` is not defined"))
                    .help(format!("give it a rule, or declare it with `%token {name}`"));
            diagnostics.push(fault.suggest(name, known));
        }
    }
}

/// The start symbols: those of `%start`, or else the first rule's left side.
pub fn start_symbols(file: &File, grammar: &Grammar, names: &Names) -> Vec<Nonterminal> {
    let mut mentions: Vec<&Mention> = declared_as(file, DeclarationKind::Start);
    if mentions.is_empty() {
        mentions.extend(file.rules.first().map(|group| &group.left));
    }
    let mut seen: BitSet<Nonterminal> = BitSet::empty(grammar.nonterminals.len());
    let mut starts: Vec<Nonterminal> = Vec::new();
    for mention in mentions {
        if let Some(&Symbol::Nonterminal(symbol)) = names.symbols.get(&mention.key)
            && seen.insert(symbol)
        {
            starts.push(symbol);
        }
    }
    starts
}

//! The entry points' names and signatures, which are the same for every method.

use super::Entries;
use crate::emit::Module;
use crate::emit::names::{Unique, snake_case};
use crate::emit::text::{doc, line};
use crate::emit::tokens::token_type;
use crate::grammar::{Fragment, Start, Symbol};

/// One start symbol, as the entry points see it.
pub struct Entry {
    pub symbol: Symbol,
    /// The documentation's words for it.
    pub name: String,
    /// What its functions' names end with. The first start symbol also has them with nothing.
    pub suffixes: Vec<String>,
}

/// The words that all signatures share.
pub struct Signatures<'a> {
    module: &'a Module<'a>,
    pub starts: Vec<Entry>,
    /// `, name: Type` for each `%parse-param`.
    pub declared: String,
    /// `name, ` for each.
    pub passed: String,
}

impl<'a> Signatures<'a> {
    pub fn new(module: &'a Module) -> Self {
        let grammar = module.grammar;
        let mut unique = Unique::default();
        let entry = |(at, start): (usize, &Start)| {
            let name = grammar.nonterminals[start.symbol].name.clone();
            // `parse_tokens` and `parse_tokens_…` are taken.
            let snake = snake_case(&name);
            let guard = if snake == "tokens" || snake.starts_with("tokens_") { "_" } else { "" };
            let own = (grammar.starts.len() > 1).then(|| unique.claim(&format!("_{guard}{snake}")));
            Entry {
                symbol: Symbol::Nonterminal(start.symbol),
                name,
                suffixes: (at == 0).then(String::new).into_iter().chain(own).collect(),
            }
        };
        let parameters = &grammar.settings.parameters;
        Self {
            module,
            starts: grammar.starts.iter().enumerate().map(entry).collect(),
            declared: parameters
                .iter()
                .map(|parameter| {
                    format!(", {}: {}", parameter.name, parameter.ty.in_child_module().to_code())
                })
                .collect(),
            passed: parameters.iter().map(|parameter| format!("{}, ", parameter.name)).collect(),
        }
    }

    /// A name for one of our own parameters that none of the user's has.
    pub fn own(&self, name: &str) -> String {
        let is_taken =
            self.module.grammar.settings.parameters.iter().any(|parameter| parameter.name == name);
        if is_taken { format!("__own_{name}") } else { name.to_owned() }
    }

    /// The tuple of parameters. `$input` is the variable `__input`, or else empty.
    pub fn tuple(&self, has_input: bool) -> String {
        let input = match (self.module.types.uses_input, has_input) {
            (false, _) => "",
            (true, true) => "__input, ",
            (true, false) => "&[][..], ",
        };
        format!("({}{input})", self.passed)
    }

    pub fn result(&self, value: &str) -> String {
        format!("::core::result::Result<{value}, {}>", self.module.types.error())
    }

    /// Whether the tokens of another lexer can be parsed: not if a rule needs the text.
    pub fn takes_tokens(&self) -> bool {
        let grammar = self.module.grammar;
        let mut codes = grammar
            .rules
            .iter()
            .map(|rule| rule.action.code())
            .chain([grammar.on_error.as_ref()])
            .flatten();
        !codes.any(|code| code.uses(&Fragment::Input))
    }

    /// Opens `parse`, and binds the bytes to `__input` and what is known to be UTF-8 to `__checked`.
    pub fn open_parse(&self, start: &Entry, suffix: &str, entries: &mut Entries) {
        let (input, out) = (self.own("input"), &mut entries.functions);
        line!(
            out,
            "\n{}",
            doc(
                "Parses all of the text or bytes as ",
                &start.name,
                ".\n\n# Errors\n\nFails on input that is not one, or if an action fails."
            )
        );
        let result = self.result(&self.module.types.of(start.symbol));
        line!(
            out,
            "pub fn parse{suffix}<'input>({input}: &'input (impl ::core::convert::AsRef<[u8]> + ?::core::marker::Sized){}) -> {result} {{",
            self.declared
        );
        let uses_text = self.module.grammar.all_code().any(|code| code.uses(&Fragment::TokenText));
        line!(out, "    let __input = ::core::convert::AsRef::as_ref({input});");
        line!(
            out,
            "    let __checked = {};",
            if uses_text { "__rt::checked_text(__input)" } else { "\"\"" }
        );
        entries.names.push(format!("parse{suffix}"));
    }

    /// Opens `parse_tokens`, and binds the iterator to `__tokens`.
    pub fn open_parse_tokens(&self, start: &Entry, suffix: &str, entries: &mut Entries) {
        let (tokens, types, out) = (self.own("tokens"), &self.module.types, &mut entries.functions);
        let after = ". Each item is a `Token` or a `Result` of one, alone or with its range.\n\n# Errors\n\nFails on tokens that are not one, on an item that is an error, or if an action fails.";
        line!(out, "\n{}", doc("Parses the tokens of your own lexer as ", &start.name, after));
        let item = format!(
            "impl ::lalr_rt::TokenItem<__types::{}, {}>",
            token_type(self.module),
            types.user_error
        );
        let result = self.result(&types.of(start.symbol));
        line!(
            out,
            "pub fn parse_tokens{suffix}<'input>({tokens}: impl ::core::iter::IntoIterator<Item = {item}>{}) -> {result} {{",
            self.declared
        );
        line!(out, "    let __tokens = ::core::iter::IntoIterator::into_iter({tokens});");
        entries.names.push(format!("parse_tokens{suffix}"));
    }
}

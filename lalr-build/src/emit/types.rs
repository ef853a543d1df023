//! The Rust types of values, errors and parameters, as `__parser` spells them.

use std::collections::HashMap;

use super::composed;
use super::text::tuple;
use super::writer::Writer;
use crate::grammar::{Fragment, Generics, Grammar, RustType, Symbol};

/// A value of one of these needs no tag, as a blank cell can hold a zero.
const SCALARS: &str = "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char ()";

pub struct Types {
    /// The distinct types of values, as written.
    written: Vec<RustType>,
    of_symbol: HashMap<Symbol, usize>,
    written_error: RustType,
    /// All that a type may mention.
    pub generics: Generics,
    value_generics: Generics,
    pub token_generics: Generics,
    pub error_generics: Generics,
    /// Those that a `%parse-param` mentions.
    pub parameter_generics: Generics,
    is_tagged: bool,
    /// A list is a `Vec`.
    uses_alloc: bool,
    /// The type that implements `Language`, and the generic parameters that it needs.
    pub grammar: String,
    pub grammar_generics: Generics,
    /// The type of a cell of the stack.
    pub value: String,
    pub user_error: String,
    /// The tuple in which the parameters travel. `$input` is its last field, if an action uses it.
    pub parameters: String,
    pub uses_input: bool,
    /// Something keeps a reference to the input, so there can be no stream.
    pub borrows_input: bool,
}

impl Types {
    pub fn new(grammar: &Grammar) -> Self {
        let symbols = grammar
            .terminals
            .ids()
            .map(Symbol::Terminal)
            .chain(grammar.nonterminals.ids().map(Symbol::Nonterminal));
        let (mut written, mut of_symbol) = (Vec::new(), HashMap::new());
        let mut known: HashMap<&RustType, usize> = HashMap::new();
        for (symbol, ty) in
            symbols.filter_map(|symbol| Some((symbol, &grammar.type_of(symbol)?.value)))
        {
            let number = *known.entry(ty).or_insert(written.len());
            if number == written.len() {
                written.push(ty.clone());
            }
            of_symbol.insert(symbol, number);
        }
        let is_scalar = |ty: &RustType| SCALARS.split(' ').any(|scalar| ty.is(scalar));
        let is_tagged = written.len() > 1 || !written.iter().all(is_scalar);
        let settings = &grammar.settings;
        let written_error = match &settings.error_type {
            Some(ty) => ty.value.clone(),
            None => RustType::new("::core::convert::Infallible"),
        };
        let uses_input = grammar.all_code().any(|code| code.uses(&Fragment::Input));
        let parameters: Vec<RustType> = (settings.parameters.iter())
            .map(|parameter| parameter.ty.in_child_module())
            .chain(uses_input.then(|| RustType::new("&'input [u8]")))
            .collect();
        let fields: Vec<String> = parameters.iter().map(RustType::to_code).collect();
        let declared = settings.parameters.iter().map(|parameter| &parameter.ty);
        let of_tokens =
            grammar.terminals.iter().filter_map(|token| Some(&token.ty.as_ref()?.value));
        let value_generics = settings.generics.used_by(&written);
        let error_generics = settings.generics.used_by([&written_error]);
        let kept = || written.iter().chain([&written_error]);
        let grammar_generics = settings.generics.used_by(kept());
        let borrows_input = kept().chain(&parameters).any(|ty| ty.mentions(Generics::INPUT));
        let inlined = composed::originals(grammar).into_iter().filter_map(|one| one.ty.as_ref());
        Self {
            uses_alloc: written.iter().chain(inlined).any(|ty| ty.mentions("__alloc")),
            grammar: format!("__Grammar{grammar_generics}"),
            grammar_generics,
            value: if is_tagged {
                format!("__Value{value_generics}")
            } else {
                written.first().unwrap_or(&RustType::unit()).to_code()
            },
            user_error: format!("__UserError{error_generics}"),
            borrows_input,
            parameters: tuple(&fields),
            parameter_generics: settings.generics.used_by(declared),
            generics: settings.generics.clone(),
            token_generics: settings.generics.used_by(of_tokens),
            value_generics,
            error_generics,
            uses_input,
            written,
            of_symbol,
            written_error,
            is_tagged,
        }
    }

    /// The symbol's type, by its alias in `__actions`. With no type, `()`.
    pub fn of(&self, symbol: Symbol) -> String {
        self.of_symbol.get(&symbol).map_or("()".to_owned(), |&number| self.alias(number))
    }

    pub fn is_typed(&self, symbol: Symbol) -> bool {
        self.of_symbol.contains_key(&symbol)
    }

    pub fn is_unit(&self, symbol: Symbol) -> bool {
        self.of_symbol.get(&symbol).is_none_or(|&number| self.written[number].is("()"))
    }

    fn alias(&self, number: usize) -> String {
        format!("__Type{number}{}", self.generics.used_by([&self.written[number]]))
    }

    /// The expression or pattern for a cell that holds `inner` as the value of `symbol`.
    pub fn cell(&self, symbol: Symbol, inner: &str) -> String {
        match self.of_symbol.get(&symbol) {
            Some(number) if self.is_tagged => format!("__Value::V{number}({inner})"),
            _ => inner.to_owned(),
        }
    }

    /// For `__actions`, where the user's names mean what the user thinks.
    pub fn aliases(&self, out: &mut Writer) {
        if self.uses_alloc {
            out.attribute("allow(unused_extern_crates)");
            out.line("extern crate alloc as __alloc;");
        }
        let values = self.written.iter().enumerate().map(|(number, ty)| (self.alias(number), ty));
        let error = (self.user_error.clone(), &self.written_error);
        for (alias, ty) in values.chain([error]) {
            out.attribute("allow(dead_code, unused_qualifications, clippy::all, clippy::pedantic)");
            out.line(format!("type {alias} = {};", ty.to_code()));
        }
        out.gap();
    }

    pub fn value_enum(&self, out: &mut Writer) {
        if !self.is_tagged {
            return;
        }
        out.item(&format!("enum {}", self.value), |out| {
            out.line("Blank,");
            for number in 0..self.written.len() {
                out.line(format!("V{number}({}),", self.alias(number)));
            }
        });
        out.item(&format!("impl{} __rt::Blank for {}", self.value_generics, self.value), |out| {
            out.line("const BLANK: Self = Self::Blank;");
        });
    }

    /// The public `Error`, as `__parser` spells it.
    pub fn error(&self) -> String {
        format!("__types::Error{}", self.error_generics)
    }
}

//! The Rust types of values, errors and parameters, as `__parser` spells them.

use std::collections::HashMap;

use super::composed;
use super::text::{integer, tuple};
use super::writer::{Signature, Writer, braced};
use crate::grammar::{Fragment, Generics, Grammar, RustType, Symbol};
use crate::lr::pack::width;

/// A value of one of these needs no tag, as a blank cell can hold a zero.
const SCALARS: &str = "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char ()";

const TOKEN_ENUM: &str = "__TokenValue";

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
    /// A list is a `Vec`.
    uses_alloc: bool,
    /// The values are not all of one scalar type.
    pub is_tagged: bool,
    /// The type that implements `Language`, and the generic parameters that it needs.
    pub grammar: String,
    pub grammar_generics: Generics,
    /// The type of a cell of the stack.
    pub value: String,
    /// The type in which a token brings its value, so that it is not as large as any symbol's.
    pub token_value: String,
    /// How many of the first types are those of tokens.
    token_types: usize,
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
        let value = if is_tagged {
            format!("__Value{value_generics}")
        } else {
            written.first().unwrap_or(&RustType::unit()).to_code()
        };
        let token_generics = settings.generics.used_by(of_tokens);
        // Tokens are numbered first.
        let terminals = grammar.terminals.ids().map(Symbol::Terminal);
        let token_types =
            terminals.filter_map(|it| of_symbol.get(&it)).max().map_or(0, |last| last + 1);
        let token_value = match &written[..token_types] {
            all if all.len() == written.len() => value.clone(),
            [] => "()".to_owned(),
            [only] if is_scalar(only) => only.to_code(),
            _ => format!("{TOKEN_ENUM}{token_generics}"),
        };
        let inlined = composed::originals(grammar).into_iter().filter_map(|one| one.ty.as_ref());
        Self {
            uses_alloc: written.iter().chain(inlined).any(|ty| ty.mentions("__alloc")),
            value,
            token_value,
            token_types,
            token_generics,
            grammar: format!("__Grammar{grammar_generics}"),
            grammar_generics,
            user_error: format!("__UserError{error_generics}"),
            borrows_input,
            parameters: tuple(&fields),
            parameter_generics: settings.generics.used_by(declared),
            generics: settings.generics.clone(),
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

    /// As [`cell`](Self::cell), for the value that a token brings.
    pub fn token_cell(&self, symbol: Symbol, inner: &str) -> String {
        match self.of_symbol.get(&symbol) {
            Some(number) if self.has_token_enum() => format!("{TOKEN_ENUM}::V{number}({inner})"),
            _ if self.token_value == self.value => self.cell(symbol, inner),
            _ => inner.to_owned(),
        }
    }

    fn has_token_enum(&self) -> bool {
        self.token_value.starts_with(TOKEN_ENUM)
    }

    /// Whether the symbol's value takes a cell. Where the only type is `()`, there are none.
    pub fn has_cell(&self, symbol: Symbol) -> bool {
        self.is_typed(symbol) && self.value != "()"
    }

    /// Moves the token's value that `taken` gives into `__cell`.
    pub fn fill_with_token(&self, taken: &str, out: &mut Writer) {
        if self.has_token_enum() {
            out.block(&format!("match {taken}"), |out| {
                for number in 0..self.token_types {
                    let fill = format!("__rt::fill(__cell, __Value::V{number}(__it))");
                    out.line(format!("{TOKEN_ENUM}::V{number}(__it) => {fill},"));
                }
                out.block(&format!("{TOKEN_ENUM}::Blank =>"), |_| {});
            });
        } else if self.token_value != self.value && self.is_tagged {
            out.line(format!("__rt::fill(__cell, __Value::V0({taken}));"));
        } else {
            out.line(format!("__rt::fill(__cell, {taken});"));
        }
    }

    /// The expression that moves the value of `symbol` out of `cell`.
    pub fn take(&self, symbol: Symbol, cell: &str) -> String {
        if !self.is_tagged {
            return format!("*{cell}");
        }
        let arms = format!(
            "{} => __it, __other => return __rt::mistyped(__other)",
            self.cell(symbol, "__it")
        );
        format!("match __rt::Blank::take({cell}) {}", braced(&arms))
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

    pub fn value_enums(&self, out: &mut Writer) {
        if self.is_tagged {
            self.value_enum(&self.value, &self.value_generics, self.written.len(), out);
        }
        if self.has_token_enum() {
            self.value_enum(&self.token_value, &self.token_generics, self.token_types, out);
        }
    }

    fn value_enum(&self, name: &str, generics: &Generics, types: usize, out: &mut Writer) {
        // So a blank cell is all zeros, and an empty stack in a `static` takes no flash.
        out.attribute(&format!("repr({})", integer(width(types))));
        out.item(&format!("enum {name}"), |out| {
            out.line("Blank,");
            for number in 0..types {
                out.line(format!("V{number}({}),", self.alias(number)));
            }
        });
        out.item(&format!("impl{generics} __rt::Blank for {name}"), |out| {
            out.line("const BLANK: Self = Self::Blank;");
            // The constant would be copied whole, and this writes only the tag.
            out.attribute("inline(always)");
            out.function(Signature::new("fn take").parameter("&mut self").returns("Self"), |out| {
                out.line("::core::mem::replace(self, Self::Blank)");
            });
        });
    }

    /// The public `Error`, as `__parser` spells it.
    pub fn error(&self) -> String {
        format!("__types::Error{}", self.error_generics)
    }
}

//! The module's `Token`, its `Error`, and the names that errors use.

use super::Module;
use super::names::{Unique, variant};
use super::text::{doc, integer, line, rows};
use crate::base::index::Id;
use crate::base::sorted::SortedSet;
use crate::grammar::{Grammar, Lexeme, Symbol, Terminal};
use crate::lr::pack::width;

/// The terminals that a lexer of the user's can deliver, with their variants.
pub fn variants(grammar: &Grammar) -> Vec<(Terminal, String)> {
    let mut unique = Unique::except(&["Self"]);
    let delivered = grammar.terminals.enumerate().filter(|&(id, token)| {
        id != grammar.end && Some(id) != grammar.error && token.name != "%raw"
    });
    delivered.map(|(id, token)| (id, unique.claim(&variant(token)))).collect()
}

/// `Token`, with its generic parameters.
pub fn token_type(module: &Module) -> String {
    format!("Token{}", module.types.token_generics)
}

/// What messages call each terminal.
fn names(grammar: &Grammar) -> Vec<&str> {
    let name = |(id, token): (Terminal, &'_ crate::grammar::TerminalInfo)| match &token.lexeme {
        _ if id == grammar.end && !token.name.starts_with('"') => Some("end of input"),
        Lexeme::Raw(_) => Some("raw bytes"),
        _ => None,
    };
    grammar.terminals.enumerate().map(|entry| name(entry).unwrap_or(&entry.1.name)).collect()
}

/// The flash that the names in error messages take.
pub fn name_bytes(grammar: &Grammar) -> usize {
    let text: usize = names(grammar).iter().map(|name| name.len()).sum();
    if grammar.settings.simple_errors {
        0
    } else {
        text + width(text) * (grammar.terminals.len() + 1)
    }
}

fn strings(out: &mut String, function: &str, strings: &[&str]) {
    let mut end = 0;
    let bounds: Vec<usize> = [0]
        .into_iter()
        .chain(strings.iter().map(|text| (end += text.len(), end).1))
        .collect::<Vec<_>>();
    line!(out, "    fn {function}(terminal: __rt::Terminal) -> &'static str {{");
    line!(out, "        static BOUNDS: [{}; {}] = [", integer(width(end)), bounds.len());
    rows(out, &bounds);
    line!(
        out,
        "        ];\n        __rt::Strings {{ text: {:?}, bounds: &BOUNDS }}.get(terminal)\n    }}",
        strings.concat()
    );
}

/// The implementation of `Names`, and `__token`, which takes a `Token` apart.
pub fn vocabulary(module: &Module, out: &mut String) {
    let (grammar, types) = (module.grammar, &module.types);
    let bytes =
        if grammar.settings.simple_errors { 0 } else { grammar.terminals.len().div_ceil(8) };
    line!(
        out,
        "\nimpl __rt::Names for __types::Tokens {{\n    type Set = [u8; {bytes}];\n    const NONE: Self::Set = [0; {bytes}];"
    );
    line!(out, "    const END: __rt::Terminal = __rt::Terminal({});", grammar.end.0);
    if let Some(error) = grammar.error.filter(|&error| grammar.terminals[error].is_used) {
        line!(
            out,
            "    const ERROR: ::core::option::Option<__rt::Terminal> = Some(__rt::Terminal({}));",
            error.0
        );
    }
    if !grammar.settings.simple_errors {
        strings(out, "name", &names(grammar));
        let literals = grammar.terminals.iter().map(|token| match &token.lexeme {
            Lexeme::Literal(text) => std::str::from_utf8(text).unwrap_or_default(),
            _ => "",
        });
        strings(out, "literal", &literals.collect::<Vec<_>>());
        let short = grammar.terminals.enumerate().filter(|(_, token)| token.has_short_form);
        let tests: String =
            short.map(|(id, _)| format!(" || terminal.0 == {}", id.index())).collect();
        line!(
            out,
            "    fn ignores_case(terminal: __rt::Terminal) -> bool {{\n        {}{tests}\n    }}",
            grammar.settings.case_insensitive
        );
    }
    line!(out, "}}\n\n#[inline(always)]");
    line!(
        out,
        "fn __token<'input>(token: __types::{}, span: __rt::Span) -> __rt::Token<{}> {{",
        token_type(module),
        types.value
    );
    // On its own, the first `match` compiles to a copy of the discriminant, with no jump.
    let variants = variants(grammar);
    line!(out, "    let terminal = __rt::Terminal(match token {{");
    for (id, name) in &variants {
        line!(out, "        __types::Token::{name} {{ .. }} => {},", id.0);
    }
    line!(out, "    }});\n    let value = match token {{");
    for (id, name) in variants.iter().filter(|(id, _)| types.is_typed(Symbol::Terminal(*id))) {
        line!(
            out,
            "        __types::Token::{name}(value) => {},",
            types.cell(Symbol::Terminal(*id), "value")
        );
    }
    line!(out, "        _ => __rt::Blank::BLANK,\n    }};");
    line!(out, "    __rt::Token {{ terminal, value, span, flaw: None }}\n}}");
}

/// The items of `__types` that every method has.
pub fn public_types(module: &Module, out: &mut String) {
    let (grammar, types) = (module.grammar, &module.types);
    let error_generics = &types.error_generics;
    line!(
        out,
        "/// Stands for this grammar in the types of `lalr_rt`.\n#[derive(Clone, Copy, Debug, PartialEq, Eq)]\npub enum Tokens {{}}\n"
    );
    line!(
        out,
        "/// Why a parse failed, and where.\npub type Error{error_generics} = ::lalr_rt::Error<Tokens, super::super::{}>;\n",
        types.user_error
    );

    let token = token_type(module);
    let generics = &types.token_generics;
    let variants = variants(grammar);
    let type_of = |id: Terminal| {
        types
            .is_typed(Symbol::Terminal(id))
            .then(|| format!("super::super::{}", types.of(Symbol::Terminal(id))))
    };
    line!(out, "/// A token, as a lexer of your own delivers it.\npub enum {token} {{");
    for (id, name) in &variants {
        line!(
            out,
            "    {}\n    {name}{},",
            doc("", &grammar.terminals[*id].name, ""),
            type_of(*id).map(|ty| format!("({ty})")).unwrap_or_default()
        );
    }
    line!(out, "}}\n\nimpl{generics} __rt::AnyToken for {token} {{}}");

    // The idle lifetime puts a bound off until the trait is used, so it may be false.
    let distinct: SortedSet<String> = variants.iter().filter_map(|(id, _)| type_of(*id)).collect();
    let header = |name: &str| {
        let bounds: String =
            distinct.iter().map(|ty| format!(" for<'idle> {ty}: ::core::{name},")).collect();
        format!("\nimpl{generics} ::core::{name} for {token} where{bounds} {{")
    };
    let arms = |typed: &dyn Fn(&str) -> String, bare: &dyn Fn(&str) -> String| -> String {
        let arm = |(id, name): &(Terminal, String)| match type_of(*id) {
            Some(_) => format!("            Self::{name}(ref value) => {},\n", typed(name)),
            None => format!("            Self::{name} => {},\n", bare(name)),
        };
        format!(
            "        match *self {{\n{}        }}\n    }}\n}}",
            variants.iter().map(arm).collect::<String>()
        )
    };
    line!(out, "{}\n    #[inline]\n    fn clone(&self) -> Self {{", header("clone::Clone"));
    line!(
        out,
        "{}",
        arms(&|name| format!("Self::{name}(::core::clone::Clone::clone(value))"), &|name| format!(
            "Self::{name}"
        ))
    );
    line!(out, "{}}}", header("marker::Copy"));
    line!(
        out,
        "{}\n    fn fmt(&self, out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {{",
        header("fmt::Debug")
    );
    line!(
        out,
        "{}",
        arms(&|name| format!("out.debug_tuple({name:?}).field(value).finish()"), &|name| format!(
            "out.write_str({name:?})"
        ))
    );
}

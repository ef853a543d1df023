//! The public functions and types, for a method that is an `Engine`.
//!
//! Such a method defines `__Engine`, with `new(start)`, `choose_start(start)` and `recognise(token)`,
//! and the function `__push`.

mod resumable;
mod signatures;

pub use signatures::Signatures;

use super::Module;
use super::actions::{Function, report};
use super::names::{Unique, camel_case};
use super::reductions::lend;
use super::text::{doc, line};
use super::types::Types;

/// The module's public items.
#[derive(Default)]
pub struct Entries {
    /// Their paths from `__parser`.
    pub names: Vec<String>,
    /// For `__parser`.
    pub functions: String,
    /// For `__parser::__types`.
    pub types: String,
}

impl Entries {
    /// With the types that every method has.
    pub fn new() -> Self {
        Self {
            names: ["Error", "Token", "Tokens"].map(|name| format!("__types::{name}")).to_vec(),
            ..Self::default()
        }
    }

    /// `states` has, for each start symbol, the argument of `__Engine::new`.
    pub fn for_engine(module: &Module, states: &[String]) -> Self {
        let mut writer =
            Writer { module, signatures: Signatures::new(module), states, entries: Self::new() };
        if module.lexer.is_some() {
            writer.raw();
        }
        let mut unique = Unique::default();
        for start in 0..states.len() {
            writer.functions(start);
            // One type serves all the start symbols whose values are alike.
            let starts = &writer.signatures.starts;
            let is_alike = |other: &usize| {
                module.types.of(starts[*other].symbol) == module.types.of(starts[start].symbol)
            };
            let alike: Vec<usize> = (0..states.len()).filter(is_alike).collect();
            if alike[0] == start {
                let camel = camel_case(&starts[start].name);
                let prefix = unique.claim(if start == 0 {
                    ""
                } else if camel.starts_with(char::is_alphabetic) {
                    &camel
                } else {
                    "Start"
                });
                writer.parser(&prefix, &alike);
                writer.stream(&prefix, &alike);
            }
        }
        writer.entries
    }
}

/// Writes `__push`, which gives the engine a token, and `driver` to run the user's actions.
pub fn push_function(module: &Module, driver: &str, out: &mut String) {
    let Types { grammar, grammar_generics: generics, parameters, value, .. } = &module.types;
    // Where flash comes first, all entry points share one copy.
    line!(out, "\n#[cfg_attr(target_pointer_width = \"64\", inline(always))]");
    line!(out, "#[cfg_attr(not(target_pointer_width = \"64\"), inline)]");
    line!(
        out,
        "fn __push<'input>(__parameters: &mut {parameters}, __engine: &mut __Engine{generics}, __next: __rt::Token<{value}>) -> __rt::Pushed<{grammar}> {{"
    );
    line!(
        out,
        "    __engine.push(__next, __parameters, {driver}, |__parameters, __error| {{ {} }})\n}}",
        report(module)
    );
}

/// `__push` for the loops over a whole input. Passed by its name it stays a call, through which
/// the top of the stack goes to memory for every token.
const PUSH_IN_PLACE: &str = "#[inline(always)] |__parameters: &mut _, __engine: &mut _, __next| __push(__parameters, __engine, __next)";

struct Writer<'a> {
    module: &'a Module<'a>,
    signatures: Signatures<'a>,
    states: &'a [String],
    entries: Entries,
}

impl Writer<'_> {
    fn hooks(&self, has_input: bool) -> String {
        let push: &str = if has_input { PUSH_IN_PLACE } else { "__push" };
        format!("&mut __rt::Hooks({}, {push}, __value, __raw)", self.signatures.tuple(has_input))
    }

    /// Turns the `__parsed` cell into the start symbol's own type.
    fn unpacked(&self, start: usize) -> String {
        let (symbol, types) = (self.signatures.starts[start].symbol, &self.module.types);
        if !types.is_typed(symbol) {
            return "__parsed.map(|_| ())".to_owned();
        }
        format!(
            "match __parsed {{ Ok({}) => Ok(__result), Ok(_) => Err(__rt::Halt::Reject.error(__rt::Span::at(0))), Err(__error) => Err(__error) }}",
            types.cell(symbol, "__result")
        )
    }

    fn raw(&mut self) {
        let (module, types, out) = (self.module, &self.module.types, &mut self.entries.functions);
        line!(out, "\n#[inline(always)]");
        line!(
            out,
            "fn __raw<'input>(__parameters: &mut {}, __engine: &mut __Engine{}, __terminal: __rt::Terminal, __piece: ::core::option::Option<&'input [u8]>) -> __rt::Outcome<{}, usize> {{",
            types.parameters,
            types.grammar_generics,
            types.grammar
        );
        line!(
            out,
            "    let __symbols = __rt::Engine::symbols(__engine);\n    let __handle = __symbols.above();"
        );
        for id in module.grammar.terminals.ids() {
            let Some([count, piece]) = Function::of_raw(module, id) else { continue };
            for (function, pattern, result) in
                [(count, "None", "__result"), (piece, "Some(__bytes)", "0")]
            {
                line!(out, "    if let ({}, {pattern}) = (__terminal.0, __piece) {{", id.0);
                lend(module, &function, out);
                line!(out, "    return Ok({result});\n    }}");
            }
        }
        line!(out, "    Ok(0)\n}}");
    }

    fn functions(&mut self, at: usize) {
        let (signatures, start) = (&self.signatures, &self.signatures.starts[at]);
        let (engine, unpacked, hooks) = (
            format!("&mut __Engine::new({})", self.states[at]),
            self.unpacked(at),
            self.hooks(true),
        );
        for suffix in &start.suffixes {
            if self.module.lexer.is_some() {
                signatures.open_parse(start, suffix, &mut self.entries);
                line!(
                    self.entries.functions,
                    "    let __parsed = __rt::parse_text({engine}, &__Lexer, __input, __checked, {hooks});\n    {unpacked}\n}}"
                );
            }
            if signatures.takes_tokens() {
                signatures.open_parse_tokens(start, suffix, &mut self.entries);
                let out = &mut self.entries.functions;
                line!(out, "    let mut __parameters = {};", signatures.tuple(false));
                line!(
                    out,
                    "    let __parsed = __rt::parse_tokens({engine}, __tokens, __token, &mut __parameters, {PUSH_IN_PLACE});\n    {unpacked}\n}}"
                );
            }
            if self.module.lexer.is_some() && !self.module.grammar.settings.simple_errors {
                let out = &mut self.entries.functions;
                let after = ", and completes a half-typed keyword. No action runs.\n\n# Errors\n\nFails if the tokens before the last cannot begin one.";
                line!(
                    out,
                    "\n{}",
                    doc("Says what can come next after the start of ", &start.name, after)
                );
                let result = signatures.result("::lalr_rt::Completion<'input, __types::Tokens>");
                line!(
                    out,
                    "pub fn complete{suffix}<'input>(input: &'input (impl ::core::convert::AsRef<[u8]> + ?::core::marker::Sized)) -> {result} {{"
                );
                line!(
                    out,
                    "    __rt::complete({engine}, &__Lexer, ::core::convert::AsRef::as_ref(input), __Engine::recognise)\n}}"
                );
                self.entries.names.push(format!("complete{suffix}"));
            }
        }
    }
}

//! The public functions and types, for a method that is an `Engine`.
//!
//! Such a method defines `__Engine`, with `new(start)`, `choose_start(start)` and `recognise(token)`,
//! and the function `__push`.

use super::Module;
use super::actions::{Function, report};
use super::names::{Unique, camel_case, snake_case};
use super::reductions::lend;
use super::text::{doc, line};
use super::tokens::token_type;
use super::types::{Types, borrows, from_below};
use crate::grammar::{Fragment, Symbol};
use crate::lean::CollectVec;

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

/// One start symbol, as the entry points see it.
pub struct Entry {
    pub symbol: Symbol,
    /// The documentation's words for it.
    name: String,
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
    passed: String,
}

impl<'a> Signatures<'a> {
    pub fn new(module: &'a Module) -> Self {
        let grammar = module.grammar;
        let mut unique = Unique::default();
        let entry = |(at, start): (usize, &crate::grammar::Start)| {
            let name = grammar.nonterminals[start.symbol].name.clone();
            // `parse_tokens` and `parse_tokens_…` are taken.
            let snake = snake_case(&name);
            let guard = if snake == "tokens" || snake.starts_with("tokens_") { "_" } else { "" };
            let own = (grammar.starts.len() > 1).then(|| unique.claim(&format!("_{guard}{snake}")));
            Entry {
                symbol: Symbol::Nonterminal(start.symbol),
                name,
                suffixes: (at == 0).then(String::new).into_iter().chain(own).collect_vec(),
            }
        };
        let parameters = &grammar.settings.parameters;
        Self {
            module,
            starts: grammar.starts.iter().enumerate().map(entry).collect_vec(),
            declared: parameters
                .iter()
                .map(|parameter| format!(", {}: {}", parameter.name, from_below(&parameter.ty)))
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
            let alike: Vec<usize> = (0..states.len()).filter(is_alike).collect_vec();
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

    /// Declares a type around the runtime's `inner`, and opens its `impl` with the methods that `Parser` and `Stream` share.
    fn open_type(&mut self, name: &str, summary: &str, inner: (&str, &str), alike: &[usize]) {
        let generics = self.module.types.grammar_generics;
        let (runtime, arguments) = inner;
        let first = &self.signatures.starts[alike[0]];
        let types = &mut self.entries.types;
        line!(types, "\n{}", doc("Parses ", &first.name, summary));
        line!(
            types,
            "pub struct {name}{generics}(pub(super) __rt::{runtime}<super::__Engine{generics}{arguments}>);\n"
        );
        line!(
            types,
            "impl{generics} ::core::default::Default for {name}{generics} {{\n    fn default() -> Self {{\n        Self::new()\n    }}\n}}\n"
        );
        line!(
            types,
            "impl{generics} ::core::fmt::Debug for {name}{generics} {{\n    fn fmt(&self, out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {{"
        );
        line!(types, "        out.debug_struct({name:?}).finish_non_exhaustive()\n    }}\n}}");
        self.entries.names.push(format!("__types::{name}"));

        let out = &mut self.entries.functions;
        line!(
            out,
            "\nimpl{generics} __types::{name}{generics} {{\n    /// One that has seen no input.\n    #[must_use]"
        );
        line!(
            out,
            "    pub const fn new() -> Self {{\n        Self(__rt::{runtime}::new(__Engine::new({})))\n    }}",
            self.states[alike[0]]
        );
        for &other in alike {
            let start = &self.signatures.starts[other];
            for suffix in start.suffixes.iter().filter(|suffix| !suffix.is_empty()) {
                line!(
                    out,
                    "\n    {}",
                    doc("Forgets the input so far, and from now on parses ", &start.name, ".")
                );
                line!(
                    out,
                    "    pub fn start{suffix}(&mut self) {{\n        self.0.engine.choose_start({});\n        self.reset();\n    }}",
                    self.states[other]
                );
            }
        }
    }

    fn parser(&mut self, prefix: &str, alike: &[usize]) {
        if !self.signatures.takes_tokens() {
            return;
        }
        let summary = " one token at a time. After `finish` or an error it is as new.";
        self.open_type(&format!("{prefix}Parser"), summary, ("Parser", ""), alike);
        let (signatures, types, unpacked) =
            (&self.signatures, &self.module.types, self.unpacked(alike[0]));
        let (declared, tuple) = (&signatures.declared, signatures.tuple(false));
        let generics =
            super::types::generics(types.grammar_generics.is_empty() && borrows(declared));
        let (token, span, out) =
            (signatures.own("token"), signatures.own("span"), &mut self.entries.functions);
        line!(
            out,
            "\n    /// Takes the next token, and runs the actions that it decides.\n    ///\n    /// # Errors\n    ///\n    /// Fails if the token cannot stand here, or if an action fails."
        );
        line!(
            out,
            "    pub fn push{generics}(&mut self, {token}: __types::{}, {span}: ::core::ops::Range<usize>{declared}) -> {} {{",
            token_type(self.module),
            signatures.result("()")
        );
        line!(
            out,
            "        let __next = __token({token}, __rt::Span {{ start: {span}.start, end: {span}.end }});"
        );
        line!(out, "        self.0.push(Some(__next), &mut {tuple}, __push).map(|_| ())\n    }}");
        line!(
            out,
            "\n    /// Ends the input, and returns its value.\n    ///\n    /// # Errors\n    ///\n    /// Fails if the tokens so far are not a whole sentence, or if an action fails."
        );
        line!(
            out,
            "    pub fn finish{generics}(&mut self{declared}) -> {} {{",
            signatures.result(&types.of(signatures.starts[alike[0]].symbol))
        );
        line!(
            out,
            "        let __parsed = self.0.push(None, &mut {tuple}, __push);\n        {unpacked}\n    }}"
        );
        line!(
            out,
            "\n    /// Forgets the tokens so far.\n    pub fn reset(&mut self) {{\n        self.0.reset();\n    }}\n}}"
        );
    }

    fn stream(&mut self, prefix: &str, alike: &[usize]) {
        let Some(lexer) = self.module.lexer.filter(|_| !self.module.types.borrows_input) else {
            return;
        };
        let summary = " again and again, one byte at a time. After an error it drops input through a `%sync` token.";
        self.open_type(
            &format!("{prefix}Stream"),
            summary,
            ("Stream", &format!(", {}, {}", lexer.longest_token, lexer.buffer)),
            alike,
        );
        let (signatures, hooks, unpacked) =
            (&self.signatures, self.hooks(false), self.unpacked(alike[0]));
        let result = format!(
            "::core::option::Option<{}>",
            signatures.result(&self.module.types.of(signatures.starts[alike[0]].symbol))
        );
        let (declared, passed) = (&signatures.declared, &signatures.passed);
        let (byte, bytes, out) =
            (signatures.own("byte"), signatures.own("bytes"), &mut self.entries.functions);
        line!(
            out,
            "\n    /// Takes a byte. Returns a sentence's value on the byte after which it cannot go on, or an error."
        );
        line!(
            out,
            "    #[inline]\n    pub fn feed(&mut self, {byte}: u8{declared}) -> {result} {{"
        );
        line!(
            out,
            "        self.0.hold({byte});\n        self.__run(&mut &[][..], false, {passed})\n    }}"
        );
        line!(
            out,
            "\n    /// Takes bytes off the front of the slice, up to the next result. With `None`, it has taken them all."
        );
        line!(
            out,
            "    #[inline]\n    pub fn feed_slice(&mut self, {bytes}: &mut &[u8]{declared}) -> {result} {{"
        );
        line!(out, "        self.__run({bytes}, false, {passed})\n    }}");
        line!(
            out,
            "\n    /// Ends the input, and returns the result of the sentence that has begun. The last bytes can hold"
        );
        line!(
            out,
            "    /// more than one, so call it until it returns `None`. Then the stream is as new."
        );
        line!(
            out,
            "    #[inline]\n    pub fn finish(&mut self{declared}) -> {result} {{\n        self.__run(&mut &[][..], true, {passed})\n    }}"
        );
        line!(
            out,
            "\n    /// Forgets the input so far.\n    pub fn reset(&mut self) {{\n        self.0.reset(&__Lexer, false);\n    }}"
        );
        line!(
            out,
            "\n    /// Forgets the input so far, and drops what comes through a `%sync` token, as after an overrun."
        );
        line!(
            out,
            "    pub fn resync(&mut self) {{\n        self.0.reset(&__Lexer, true);\n    }}"
        );
        line!(
            out,
            "\n    fn __run(&mut self, __bytes: &mut &[u8], __is_last: bool{declared}) -> {result} {{"
        );
        line!(
            out,
            "        let __parsed = self.0.feed(&__Lexer, __bytes, __is_last, {hooks})?;\n        Some({unpacked})\n    }}\n}}"
        );
    }
}

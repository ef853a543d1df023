//! `Parser` and `Stream`, which keep an engine between calls.

use super::Writer;
use crate::emit::text::{doc, line};
use crate::emit::tokens::token_type;
use crate::emit::types::{borrows, generics};

impl Writer<'_> {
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

    pub(super) fn parser(&mut self, prefix: &str, alike: &[usize]) {
        if !self.signatures.takes_tokens() {
            return;
        }
        let summary = " one token at a time. After `finish` or an error it is as new.";
        self.open_type(&format!("{prefix}Parser"), summary, ("Parser", ""), alike);
        let (signatures, types, unpacked) =
            (&self.signatures, &self.module.types, self.unpacked(alike[0]));
        let (declared, tuple) = (&signatures.declared, signatures.tuple(false));
        let generics = generics(types.grammar_generics.is_empty() && borrows(declared));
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

    pub(super) fn stream(&mut self, prefix: &str, alike: &[usize]) {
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

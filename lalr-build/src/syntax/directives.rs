//! Reads a directive outside a rule.

use super::declarations::WITH_SYMBOLS;
use super::reader::{Read, Reader};
use super::tokens::{Token, too_long};
use super::{Block, Key, Language, is_among};
use crate::base::diagnostic::{Diagnostic, Topic};
use crate::base::limits;
use crate::base::options::Stack;
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};

// These three lists concern only another generator's output. They are read, and change nothing.
const IDLE_FLAGS: &str = "debug error-verbose fixed-output-files locations no-lines pure-parser token-table verbose yacc";
const IDLE_WITH_STRING: &str = "defines file-prefix header ident name-prefix output require";
const IDLE_WITH_LIST: &str =
    "avoid-insert destructor epp expect-unused grmtools lex-param parse-generics printer";

/// Only this generator has these, so a file that uses one is written for it.
const OWN: &str = "case-insensitive error-type list-type on-error skip stack token-buffer";
const SIGNS_OF_C: &str = "destructor initial-action lex-param printer pure-parser";
const ONLY_ONCE: &str = "actiontype error-type list-type on-error stack token-buffer";
const OTHERS: &str = "actiontype code default-prec define empty expect expect-rr glr-parser \
    initial-action language no-default-prec param parse-param prec skeleton union";

/// What Bison allows after `%code`.
const QUALIFIERS: &str = "imports init lexer provides requires top";

impl Reader<'_> {
    pub fn directive(&mut self) -> Read<()> {
        let Spanned { value: Token::Directive(name), span } = self.take() else { return Ok(()) };
        if let Some(&(_, kind)) = WITH_SYMBOLS.iter().find(|(known, _)| *known == name) {
            return self.declaration(kind, span);
        }
        if is_among(&name, OWN) {
            self.file.settings.language = Language::Rust;
        }
        if is_among(&name, SIGNS_OF_C) {
            self.suspect_foreign();
        }
        if is_among(&name, ONLY_ONCE) {
            self.only_once(&name, span)?;
        }
        match name.as_str() {
            "expect" => self.file.settings.expect.shift_reduce = Some(self.required_number()?),
            "expect-rr" => self.file.settings.expect.reduce_reduce = Some(self.required_number()?),
            "default-prec" => self.file.settings.no_default_precedence = false,
            "no-default-prec" => self.file.settings.no_default_precedence = true,
            "case-insensitive" => self.file.settings.case_insensitive = true,
            "token-buffer" => self.file.settings.token_buffer = Some(self.capacity()?),
            "stack" => self.file.settings.options.stack = Some(self.stack()?),
            "error-type" => self.file.settings.error_type = Some(self.type_in_braces()?),
            "list-type" => self.file.settings.list_type = Some(self.type_in_braces()?),
            "on-error" => self.file.on_error = Some(self.required_braces()?),
            "actiontype" => {
                self.file.settings.action_type =
                    Some(self.tag().ok_or_else(|| self.expected("a type"))?)
            }
            "parse-param" | "param" => self.parameters()?,
            "define" => self.define(span)?,
            "skip" => self.skips()?,
            "code" => self.code()?,
            "initial-action" => {
                self.required_braces()?;
                let doubt: Diagnostic =
                    Diagnostic::warning(Problem::Syntax, span, "`%initial-action` is never run");
                self.doubts.push(doubt.about(Topic::Code).help("do that before the call to parse"));
            }
            "union" | "skeleton" | "language" => {
                self.file.settings.foreign_tags = Some(span);
                self.skip_arguments();
            }
            "glr-parser" | "nondeterministic-parser" => self.lacks_glr(span),
            _ if is_among(&name, IDLE_FLAGS) => {}
            _ if is_among(&name, IDLE_WITH_STRING) => {
                self.eat("=");
                if matches!(self.peek(), Token::Symbol(Key::String(_))) {
                    self.take();
                }
            }
            _ if is_among(&name, IDLE_WITH_LIST) => self.skip_arguments(),
            _ => return Err(unknown_directive(&name, span)),
        }
        Ok(())
    }

    pub fn lacks_glr(&mut self, span: Span) {
        let message: String =
            format!("`{}` needs a GLR parser, which is not supported", &self.text[span.range()]);
        let found: Diagnostic =
            Diagnostic::blocker(Problem::Syntax, span, message).about(Topic::Glr);
        self.diagnostics.push(found.note("conflicts are resolved as yacc resolves them"));
    }

    fn skip_arguments(&mut self) {
        while self.eat("=")
            || self.mention().is_some()
            || self.tag().is_some()
            || self.braces().is_some()
        {}
    }

    fn skips(&mut self) -> Read<()> {
        let first: Spanned<String> =
            self.pattern().ok_or_else(|| self.expected("a `/pattern/`"))?;
        self.file.settings.skips.push(first);
        while let Some(another) = self.pattern() {
            self.file.settings.skips.push(another);
        }
        Ok(())
    }

    fn code(&mut self) -> Read<()> {
        if let Some(qualifier) = self.mention()
            && !is_among(&qualifier.spelling, QUALIFIERS)
        {
            let message: String = format!("unknown qualifier `{}`", qualifier.spelling);
            let doubt: Diagnostic = Diagnostic::warning(Problem::Syntax, qualifier.span, message);
            self.doubts.push(doubt.help("Rust's items can stand in any order, so leave it out"));
        }
        let block: Block = self.required_braces()?;
        self.items(block);
        Ok(())
    }

    fn capacity(&mut self) -> Read<Spanned<usize>> {
        let number = self.required_number()?;
        if !(1..=limits::CAPACITY).contains(&number.value) {
            let message = format!("this must be from 1 to the limit of {}", limits::CAPACITY);
            return Err(Diagnostic::error(Problem::Syntax, number.span, message));
        }
        Ok(number)
    }

    fn stack(&mut self) -> Read<Stack> {
        match self.peek() {
            Token::Number(_) => Ok(Stack::Fixed(self.capacity()?.value)),
            Token::Symbol(Key::Name(name)) if name == "heap" => {
                self.take();
                Ok(Stack::Heap)
            }
            _ => Err(self.expected("a depth or `heap`")),
        }
    }

    fn only_once(&mut self, name: &str, span: Span) -> Read<()> {
        if let Some(&(_, earlier)) = self.given.iter().find(|(given, _)| given == name) {
            let fault =
                Diagnostic::error(Problem::Syntax, span, format!("`%{name}` is given twice"));
            return Err(fault.label(earlier, "first given here"));
        }
        self.given.push((name.to_owned(), span));
        Ok(())
    }

    pub fn type_in_braces(&mut self) -> Read<Spanned<String>> {
        let block = self.required_braces()?;
        match block.text().trim() {
            "" => Err(Diagnostic::error(Problem::Syntax, block.span, "this type is empty")),
            ty if ty.len() > limits::WORD_BYTES => Err(too_long(block.span)),
            ty => Ok(Spanned { value: ty.to_owned(), span: block.span }),
        }
    }
}

fn unknown_directive(name: &str, span: Span) -> Diagnostic {
    if is_among(name, "prec empty dprec merge ?") {
        return Diagnostic::error(
            Problem::Syntax,
            span,
            format!("`%{name}` belongs inside a rule"),
        );
    }
    let mut known: Vec<String> = Vec::new();
    for list in [IDLE_FLAGS, IDLE_WITH_STRING, IDLE_WITH_LIST, OWN, OTHERS] {
        for other in list.split(' ') {
            known.push(format!("%{other}"));
        }
    }
    for (other, _) in &WITH_SYMBOLS {
        known.push(format!("%{other}"));
    }
    Diagnostic::error(Problem::Syntax, span, format!("unknown directive `%{name}`"))
        .suggest(&format!("%{name}"), known.iter().map(String::as_str))
}

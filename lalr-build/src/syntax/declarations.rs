//! Reads the directives.

use super::reader::{Read, Reader};
use super::tokens::{Token, too_long};
use super::{Associativity, Declaration, DeclarationKind, Declared, Key, Language, Parameter};
use crate::diagnostic::Diagnostic;
use crate::lean::CollectVec;
use crate::limits;
use crate::options::{Algorithm, Stack};
use crate::source::{Span, Spanned};

const WITH_SYMBOLS: [(&str, DeclarationKind); 16] = [
    ("token", DeclarationKind::Token),
    ("term", DeclarationKind::Token),
    ("nterm", DeclarationKind::Nonterminal),
    ("type", DeclarationKind::Type),
    ("left", DeclarationKind::Precedence(Associativity::Left)),
    ("right", DeclarationKind::Precedence(Associativity::Right)),
    ("nonassoc", DeclarationKind::Precedence(Associativity::Nonassoc)),
    ("binary", DeclarationKind::Precedence(Associativity::Nonassoc)),
    ("precedence", DeclarationKind::Precedence(Associativity::Unspecified)),
    ("start", DeclarationKind::Start),
    ("reserved", DeclarationKind::Reserved),
    ("short-forms", DeclarationKind::ShortForms),
    ("catch-all", DeclarationKind::CatchAll),
    ("immediate", DeclarationKind::Immediate),
    ("sync", DeclarationKind::Sync),
    ("terminator", DeclarationKind::Terminator),
];

/// These concern only another generator's output. They are read, and change nothing.
const WITHOUT_EFFECT: &str = "avoid-insert debug defines destructor epp error-verbose \
    expect-unused file-prefix fixed-output-files grmtools header ident initial-action lex-param \
    locations name-prefix no-lines output parse-generics printer pure-parser require token-table \
    verbose yacc";

/// Only this generator has these, so a file that uses one is written for it.
const OWN: &str = "case-insensitive error-type list-type on-error skip stack token-buffer";

const ONLY_ONCE: &str = "error-type list-type on-error stack token-buffer";

const RUST_KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate do \
    dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";

const OTHERS: &str = "actiontype code default-prec define expect expect-rr glr-parser language \
    no-default-prec param parse-param skeleton union";

impl Reader<'_> {
    pub fn directive(&mut self) -> Read<()> {
        let Spanned { value: Token::Directive(name), span } = self.take() else { return Ok(()) };
        if let Some(&(_, kind)) = WITH_SYMBOLS.iter().find(|(known, _)| *known == name) {
            return self.declaration(kind, span);
        }
        if OWN.split(' ').any(|own| own == name) {
            self.file.settings.language = Language::Rust;
        }
        if ["destructor", "lex-param", "printer", "pure-parser"].contains(&name.as_str()) {
            self.suspect_foreign();
        }
        if ONLY_ONCE.split(' ').any(|single| single == name) {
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
            "skip" => {
                let first = self.pattern().ok_or_else(|| self.expected("a `/pattern/`"))?;
                self.file.settings.skips.push(first);
                while let Some(another) = self.pattern() {
                    self.file.settings.skips.push(another);
                }
            }
            "code" => {
                self.mention();
                let block = self.required_braces()?;
                self.items(block);
            }
            "union" | "skeleton" | "language" => {
                self.file.settings.language = Language::Foreign;
                self.file.settings.foreign_tags = Some(span);
                self.skip_arguments();
            }
            "glr-parser" | "nondeterministic-parser" => self.lacks_glr(span),
            _ if WITHOUT_EFFECT.split(' ').any(|known| known == name) => self.skip_arguments(),
            _ => return Err(unknown_directive(&name, span)),
        }
        Ok(())
    }

    pub fn lacks_glr(&mut self, span: Span) {
        let message =
            format!("`{}` needs a GLR parser, which is not supported", &self.text[span.range()]);
        let found = Diagnostic::blocker(span, message);
        self.diagnostics.push(found.note("conflicts are resolved as yacc resolves them"));
    }

    fn skip_arguments(&mut self) {
        while self.eat("=")
            || self.mention().is_some()
            || self.tag().is_some()
            || self.braces().is_some()
        {}
    }

    fn pattern(&mut self) -> Option<Spanned<String>> {
        self.take_if(|next| if let Token::Pattern(text) = next { Some(text.clone()) } else { None })
    }

    fn declaration(&mut self, kind: DeclarationKind, span: Span) -> Read<()> {
        let mut symbols = Vec::new();
        let mut ty = None;
        loop {
            ty = self.tag().or(ty);
            let Some(symbol) = self.mention() else { break };
            let is_end = self.number().is_some_and(|number| number.value == 0);
            let mut declared = Declared {
                symbol,
                ty: ty.clone(),
                is_end,
                alias: None,
                pattern: None,
                action: None,
            };
            if kind == DeclarationKind::Token {
                self.token_details(&mut declared)?;
            }
            symbols.push(declared);
        }
        let may_be_empty = matches!(kind, DeclarationKind::Reserved | DeclarationKind::ShortForms);
        if symbols.is_empty() && !may_be_empty {
            return Err(self.expected(&format!("a symbol after `{}`", &self.text[span.range()])));
        }
        self.file.declarations.push(Declaration { kind, symbols });
        Ok(())
    }

    fn token_details(&mut self, token: &mut Declared) -> Read<()> {
        let can_have_alias = !matches!(token.symbol.key, Key::String(_));
        if can_have_alias && matches!(self.peek(), Token::Symbol(Key::String(_))) {
            token.alias = self.mention();
        }
        token.pattern = self.pattern();
        token.action = self.braces();
        if token.pattern.is_some() {
            self.file.settings.language = Language::Rust;
        }
        match self.pattern() {
            Some(second) => Err(Diagnostic::error(second.span, "a token has one pattern")
                .help("join the two with `|`; a slash inside a pattern is written `\\/`")),
            None => Ok(()),
        }
    }

    fn capacity(&mut self) -> Read<Spanned<usize>> {
        let number = self.required_number()?;
        if !(1..=limits::CAPACITY).contains(&number.value) {
            let message = format!("this must be from 1 to the limit of {}", limits::CAPACITY);
            return Err(Diagnostic::error(number.span, message));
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
            let fault = Diagnostic::error(span, format!("`%{name}` is given twice"));
            return Err(fault.label(earlier, "first given here"));
        }
        self.given.push((name.to_owned(), span));
        Ok(())
    }

    fn type_in_braces(&mut self) -> Read<Spanned<String>> {
        let block = self.required_braces()?;
        match block.text().trim() {
            "" => Err(Diagnostic::error(block.span, "this type is empty")),
            ty if ty.len() > limits::WORD_BYTES => Err(too_long(block.span)),
            ty => Ok(Spanned { value: ty.to_owned(), span: block.span }),
        }
    }

    fn parameters(&mut self) -> Read<()> {
        let mut written: Vec<Spanned<String>> = self.tag().into_iter().collect_vec();
        while matches!(self.peek(), Token::Braces(_)) {
            written.push(self.type_in_braces()?);
        }
        if written.is_empty() {
            return Err(self.expected("`{ name: Type }`"));
        }
        written.into_iter().try_for_each(|parameter| self.parameter(&parameter))
    }

    fn parameter(&mut self, written: &Spanned<String>) -> Read<()> {
        const FORM: &str = "write each as `{ name: Type }`";
        let is_name = |name: &str| {
            name.starts_with(|c: char| !c.is_numeric())
                && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        let parts = written
            .value
            .split_once(':')
            .map(|(name, ty)| (name.trim(), ty.trim().trim_end_matches(',')));
        let Some((name, ty)) = parts.filter(|(name, ty)| {
            is_name(name) && !ty.is_empty() && (!ty.starts_with(':') || ty.starts_with("::"))
        }) else {
            let found = Diagnostic::warning(
                written.span,
                "this parameter is not `name: Type`, and is left out",
            );
            self.diagnostics.push(found.help(FORM));
            if !written.value.replace("::", "").contains(':') {
                self.suspect_foreign();
            }
            return Ok(());
        };
        let known = &mut self.file.settings.parameters;
        let fault = |message: String| Diagnostic::error(written.span, message);
        if has_outer_comma(ty) {
            return Err(fault("braces hold one parameter".to_owned()).help(FORM));
        }
        if name.starts_with("__") || RUST_KEYWORDS.split(' ').any(|keyword| keyword == name) {
            return Err(fault(format!("`{name}` is reserved, so it cannot name a parameter")));
        }
        if known.iter().any(|other| other.name == name) {
            return Err(fault(format!("two parameters are named `{name}`")));
        }
        if known.len() == limits::PARAMETERS {
            return Err(fault(format!(
                "there are more parameters than the limit of {}",
                limits::PARAMETERS
            )));
        }
        known.push(Parameter { name: name.to_owned(), ty: ty.to_owned() });
        Ok(())
    }

    fn define(&mut self, span: Span) -> Read<()> {
        let variable = self.mention().ok_or_else(|| self.expected("a variable's name"))?;
        let value = match self.mention() {
            Some(word) => word.spelling.trim_matches('"').to_owned(),
            None => self.braces().map(|block| block.text()).unwrap_or_default(),
        };
        self.number();
        let place = span.to(self.previous);
        let choose = |names: &[&str]| {
            names.iter().position(|name| *name == value.trim()).ok_or_else(|| {
                let message = format!("`{}` cannot be `{value}`", variable.spelling);
                Diagnostic::error(place, message).help(format!("choose from {}", names.join(", ")))
            })
        };
        let settings = &mut self.file.settings;
        match variable.spelling.trim_matches('"') {
            "lr.type" => {
                let chosen = choose(&["lalr", "ielr", "canonical-lr"])?;
                settings.options.algorithm =
                    Some([Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1][chosen]);
            }
            "parse.error" => {
                settings.simple_errors = choose(&["simple", "detailed", "verbose", "custom"])? == 0;
            }
            "lr.default-reduction" | "lr.default-reductions" => {
                settings.few_default_reductions = choose(&["most", "consistent", "accepting"])? > 0;
            }
            // With these two, tags are types, which Rust's can be as well as C's.
            "api.value.type" if matches!(value.as_str(), "variant" | "union") => {
                settings.language = Language::Foreign;
            }
            "api.value.type" => {
                settings.language = Language::Foreign;
                settings.foreign_tags = Some(place);
            }
            name => {
                let is_bisons = name.starts_with("api.")
                    || ["parse.assert", "parse.lac", "parse.trace"].contains(&name)
                    || name.starts_with("lr.keep")
                    || !name.contains('.');
                if !is_bisons {
                    let found =
                        Diagnostic::warning(variable.span, format!("unknown variable `{name}`"));
                    self.diagnostics.push(found.suggest(name, ["lr.type", "parse.error"]));
                }
            }
        }
        Ok(())
    }
}

/// Whether a comma stands outside all brackets and before any comment.
fn has_outer_comma(ty: &str) -> bool {
    let mut depth = 0_usize;
    ty.replace("->", "").chars().take_while(|&c| c != '/').any(|next| {
        depth += usize::from("<([{".contains(next));
        depth = depth.saturating_sub(usize::from(">)]}".contains(next)));
        next == ',' && depth == 0
    })
}

fn unknown_directive(name: &str, span: Span) -> Diagnostic {
    if ["prec", "empty", "dprec", "merge"].contains(&name) {
        return Diagnostic::error(span, format!("`%{name}` belongs inside a rule"));
    }
    let listed = [WITHOUT_EFFECT, OWN, OTHERS, "prec empty"].into_iter().flat_map(|s| s.split(' '));
    let known: Vec<String> = listed
        .chain(WITH_SYMBOLS.map(|(name, _)| name))
        .map(|name| format!("%{name}"))
        .collect_vec();
    Diagnostic::error(span, format!("unknown directive `%{name}`"))
        .suggest(&format!("%{name}"), known.iter().map(String::as_str))
}

//! Reads the rules, with their EBNF.

use super::reader::{Read, Reader};
use super::tokens::Token;
use super::{Alternative, Block, Element, ElementKind, Expect, RuleGroup};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};

impl Alternative {
    /// As in Bison, an action takes the counts so far once something follows it.
    fn push(&mut self, element: Element) {
        if let Some(Element { kind: ElementKind::Action { expect, .. }, .. }) =
            self.elements.last_mut()
        {
            *expect = std::mem::take(&mut self.expect);
        }
        self.elements.push(element);
    }
}

impl Reader<'_> {
    pub fn rule_group(&mut self) -> Read<()> {
        let left = self.any_mention().ok_or_else(|| self.expected("a rule"))?;
        let label = self.label();
        let ty =
            self.take_if(|next| if let Token::Arrow(ty) = next { Some(ty.clone()) } else { None });
        self.eat(":");
        let mut alternatives = vec![self.alternative()?];
        loop {
            // POSIX lets `|` go on with the same rule after a semicolon.
            while self.eat(";") {}
            if !self.eat("|") {
                break;
            }
            alternatives.push(self.alternative()?);
        }
        self.file.rules.push(RuleGroup { left, label, ty, alternatives });
        Ok(())
    }

    fn label(&mut self) -> Option<String> {
        let pick = |next: &Token| if let Token::Label(s) = next { Some(s.clone()) } else { None };
        self.take_if(pick).map(|label| label.value)
    }

    fn alternative(&mut self) -> Read<Alternative> {
        let mut alternative = Alternative { span: self.previous, ..Alternative::default() };
        let mut empty = None;
        loop {
            if let Some(element) = self.element(0)? {
                alternative.push(element);
            } else if !self.rule_directive(&mut alternative, &mut empty)? {
                break;
            }
        }
        check_length(&alternative.elements)?;
        if let Some(Element { kind: ElementKind::Action { ty: Some(ty), .. }, .. }) =
            alternative.elements.last()
        {
            let doubt: Diagnostic =
                Diagnostic::warning(Problem::Syntax, ty.span, "only a mid-rule action has a type");
            self.doubts.push(doubt.help("a rule's value has its left side's `%type`"));
        }
        let symbols = match alternative.elements.as_slice() {
            [symbols @ .., Element { kind: ElementKind::Action { .. }, .. }] | symbols => symbols,
        };
        match (symbols.first().zip(symbols.last()), empty) {
            (Some(_), Some(empty)) => {
                return Err(Diagnostic::error(
                    Problem::Syntax,
                    empty,
                    "`%empty` in a rule that has symbols",
                ));
            }
            (Some((first, last)), None) => alternative.span = first.span.to(last.span),
            (None, empty) => alternative.span = empty.unwrap_or(alternative.span),
        }
        match self.peek() {
            Token::Mark(";" | "|") | Token::Directive(_) | Token::Epilogue(_) | Token::End => {}
            Token::Pattern(_) => {
                let fault = Diagnostic::error(
                    Problem::Syntax,
                    self.span(),
                    "a pattern cannot stand in a rule",
                );
                return Err(fault.help("give it a name: `%token NAME /pattern/`"));
            }
            Token::Mark("=" | ":") => {
                let fault = self.expected("a symbol, an action, `|` or `;`");
                return Err(fault.help("a rule is written `name : symbols ;`"));
            }
            _ if self.at_rule_head() => {}
            _ => return Err(self.expected("a symbol, an action, `|` or `;`")),
        }
        Ok(alternative)
    }

    /// Reads a directive that belongs to the rule, if one comes next.
    fn rule_directive(&mut self, rule: &mut Alternative, empty: &mut Option<Span>) -> Read<bool> {
        const NAMES: [&str; 7] = ["empty", "prec", "expect", "expect-rr", "dprec", "merge", "?"];
        let pick = |next: &Token| match next {
            Token::Directive(name) => NAMES.into_iter().find(|known| known == name),
            _ => None,
        };
        let Some(Spanned { value: name, span }) = self.take_if(pick) else { return Ok(false) };
        match name {
            "empty" if empty.is_some() => {
                return Err(Diagnostic::error(Problem::Syntax, span, "a rule has one `%empty`"));
            }
            "empty" => *empty = Some(span),
            "expect" => rule.expect.shift_reduce = Some(self.required_number()?),
            "expect-rr" => rule.expect.reduce_reduce = Some(self.required_number()?),
            "prec" => {
                let token = self.mention().ok_or_else(|| self.expected("a token after `%prec`"))?;
                if rule.precedence.replace(token).is_some() {
                    return Err(Diagnostic::error(Problem::Syntax, span, "a rule has one `%prec`"));
                }
            }
            "?" => {
                self.lacks_glr(span);
                // A predicate takes the place of an action.
                let block: Block = self.required_braces()?;
                let kind: ElementKind =
                    ElementKind::Action { ty: None, block, expect: Expect::default() };
                rule.push(Element { kind, label: None, span: span.to(self.previous) });
            }
            _ => {
                let _ = self.number().is_some() || self.tag().is_some();
                self.lacks_glr(span);
            }
        }
        Ok(true)
    }

    /// An atom with its operators and its label.
    fn element(&mut self, mut depth: usize) -> Read<Option<Element>> {
        let Some(mut element) = self.atom(depth)? else { return Ok(None) };
        let takes_operators =
            matches!(element.kind, ElementKind::Symbol(_) | ElementKind::Group(_));
        while let &Token::Mark(mark @ ("?" | "*" | "+" | "**" | "++")) = self.peek() {
            if !takes_operators {
                return Err(Diagnostic::error(
                    Problem::Syntax,
                    self.span(),
                    format!("`{mark}` cannot follow an action"),
                ));
            }
            self.take();
            depth = self.deeper(depth)?;
            let separator = match mark {
                "**" | "++" => Some(Box::new(self.separator(depth)?)),
                _ => None,
            };
            let (span, item) = (element.span.to(self.previous), Box::new(element));
            let kind = match mark {
                "?" => ElementKind::Optional(item),
                _ => ElementKind::List { item, separator, at_least_one: mark.starts_with('+') },
            };
            element = Element { kind, label: None, span };
        }
        element.label = self.label();
        Ok(Some(element))
    }

    fn separator(&mut self, depth: usize) -> Read<Element> {
        let is_symbol = matches!(self.peek(), Token::Symbol(_) | Token::Mark("("));
        let separator = if is_symbol { self.atom(depth)? } else { None };
        separator.ok_or_else(|| self.expected("a separator, as in `item ** ','`"))
    }

    fn deeper(&self, depth: usize) -> Read<usize> {
        if depth == limits::NESTING {
            let message = format!("this nests deeper than the limit of {}", limits::NESTING);
            return Err(Diagnostic::error(Problem::Syntax, self.previous, message));
        }
        Ok(depth + 1)
    }

    fn atom(&mut self, depth: usize) -> Read<Option<Element>> {
        let start = self.span();
        let kind = match self.peek() {
            Token::Symbol(_) => match self.mention() {
                Some(symbol) => ElementKind::Symbol(symbol),
                None => return Ok(None),
            },
            Token::Mark("(") => self.group(depth)?,
            Token::Tag(_) | Token::Braces(_) | Token::Raw(_) if depth > 0 => {
                let fault =
                    Diagnostic::error(Problem::Syntax, start, "an action cannot stand in a group");
                return Err(fault.help("give the group a rule of its own"));
            }
            Token::Tag(_) | Token::Braces(_) => ElementKind::Action {
                ty: self.tag(),
                block: self.required_braces()?,
                expect: Expect::default(),
            },
            Token::Raw(count) => {
                let count = count.clone();
                self.take();
                ElementKind::Raw { count, piece: self.required_braces()? }
            }
            _ => return Ok(None),
        };
        Ok(Some(Element { kind, label: None, span: start.to(self.previous) }))
    }

    fn group(&mut self, depth: usize) -> Read<ElementKind> {
        let open = self.take().span;
        let depth = self.deeper(depth)?;
        let mut alternatives = Vec::new();
        loop {
            let mut elements = Vec::new();
            let is_empty: bool = matches!(self.peek(), Token::Directive(name) if name == "empty");
            if is_empty {
                self.take();
            }
            while !is_empty && let Some(element) = self.element(depth)? {
                if element.label.is_some() {
                    let fault: Diagnostic = Diagnostic::error(
                        Problem::Syntax,
                        self.previous,
                        "no action sees a name in a group",
                    );
                    return Err(fault.help("name the whole group, as in `( … )[name]`"));
                }
                elements.push(element);
            }
            check_length(&elements)?;
            alternatives.push(elements);
            if self.eat(")") {
                return Ok(ElementKind::Group(alternatives));
            }
            if !self.eat("|") {
                return Err(self.expected("`)`").label(open, "the group begins here"));
            }
        }
    }
}

pub fn check_length(elements: &[Element]) -> Read<()> {
    elements.get(limits::RULE_LENGTH).map_or(Ok(()), |extra| {
        let message =
            format!("this rule is longer than the limit of {} symbols", limits::RULE_LENGTH);
        Err(Diagnostic::error(Problem::Syntax, extra.span, message))
    })
}

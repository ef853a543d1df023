//! After this pass every rule is a plain row of names. Each piece of EBNF and each mid-rule action
//! is a nonterminal with rules of its own, and each `%raw` is a token. No rule has code yet.

use std::collections::HashMap;

use super::draft::{Definition, Draft, Name, Production, RuleName, TokenName, Use};
use super::names::Names;
use super::settings::rust_type;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported};
use crate::base::limits;
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};
use crate::grammar::{Action, Origin, RustType, TerminalInfo};
use crate::syntax::{Alternative, Element, ElementKind, File, Mention, RuleGroup};

/// The type of EBNF is made of its parts', so it can double with each level.
const TYPE_BYTES: usize = 10 * limits::WORD_BYTES;

/// An alternative of the file, and the production that it has become.
pub struct Written<'a> {
    pub group: &'a RuleGroup,
    pub alternative: &'a Alternative,
    /// The rules of its mid-rule actions come right before this.
    pub production: usize,
    /// The first element with an undefined symbol. No action after that can be judged.
    pub first_undefined: Option<usize>,
}

pub fn expand<'a>(
    file: &'a File,
    names: &Names,
    draft: &mut Draft,
    diagnostics: &mut Diagnostics,
) -> Result<Vec<Written<'a>>, Reported> {
    let mut expander = Expander {
        draft,
        names,
        helpers: HashMap::new(),
        helper_productions: Vec::new(),
        mid_rules: 0,
        met_undefined: false,
        diagnostics,
    };
    let mut written = Vec::new();
    for group in &file.rules {
        let Some(Name::Rule(left)) = names.get(&group.left.key) else { continue };
        for alternative in &group.alternatives {
            expander.check_size()?;
            written.push(expander.alternative(left, group, alternative));
        }
    }
    expander.draft.productions.append(&mut expander.helper_productions);
    expander.check_size()?;
    Ok(written)
}

pub struct Expander<'a> {
    pub draft: &'a mut Draft,
    names: &'a Names,
    /// The nonterminal for each piece of EBNF, so that a second use makes no conflict.
    pub helpers: HashMap<String, RuleName>,
    pub helper_productions: Vec<Production>,
    mid_rules: usize,
    met_undefined: bool,
    diagnostics: &'a mut Diagnostics,
}

impl Expander<'_> {
    fn check_size(&mut self) -> Result<(), Reported> {
        self.draft.check_size().map_err(|fault| self.diagnostics.fail(fault))
    }

    pub fn define(
        &mut self,
        spelling: String,
        span: Span,
        mut ty: Option<Spanned<RustType>>,
        origin: Origin<Name>,
    ) -> RuleName {
        if ty.take_if(|ty| ty.value.len() > TYPE_BYTES).is_some() {
            let message =
                format!("the type of this is longer than the limit of {TYPE_BYTES} bytes");
            self.diagnostics.push(Diagnostic::error(Problem::Limit, span, message));
        }
        self.draft.definitions.push(Definition::new(spelling, span, ty, origin))
    }

    fn alternative<'a>(
        &mut self,
        left: RuleName,
        group: &'a RuleGroup,
        alternative: &'a Alternative,
    ) -> Written<'a> {
        let (mut right, mut first_undefined) = (Vec::new(), None);
        for (position, element) in alternative.symbols().iter().enumerate() {
            right.push(Use { name: self.element(element), span: element.span });
            if std::mem::take(&mut self.met_undefined) {
                first_undefined.get_or_insert(position);
            }
        }
        let production = Production {
            left,
            right,
            span: alternative.span,
            precedence: alternative.precedence.as_ref().and_then(|token| self.precedence(token)),
            expect: alternative.expect.clone(),
            action: Action::First,
        };
        self.draft.productions.push(production);
        Written {
            group,
            alternative,
            production: self.draft.productions.len() - 1,
            first_undefined,
        }
    }

    fn precedence(&mut self, mention: &Mention) -> Option<TokenName> {
        let Some(Name::Token(token)) = self.names.get(&mention.key) else {
            let message = format!("`%prec` takes a token, but `{}` has rules", mention.spelling);
            self.diagnostics.push(Diagnostic::error(
                Problem::WrongKindOfSymbol,
                mention.span,
                message,
            ));
            return None;
        };
        if self.draft.tokens[token].precedence.is_none() {
            let message = format!("`{}` has no precedence", mention.spelling);
            let found = Diagnostic::warning(Problem::MissingPrecedence, mention.span, message);
            self.diagnostics.push(
                found.help("give it one with `%left`, `%right`, `%nonassoc` or `%precedence`"),
            );
        }
        Some(token)
    }

    /// The name that stands for `element`.
    fn element(&mut self, element: &Element) -> Name {
        let span = element.span;
        match &element.kind {
            ElementKind::Symbol(mention) => self.names.get(&mention.key).unwrap_or_else(|| {
                self.met_undefined = true;
                Name::Token(TokenName::END)
            }),
            ElementKind::Action { ty, expect, .. } => {
                self.mid_rules += 1;
                let ty = ty.as_ref().filter(|_| self.draft.settings.foreign_tags.is_none());
                let left = self.define(
                    format!("$@{}", self.mid_rules),
                    span,
                    ty.map(rust_type),
                    Origin::MidRule,
                );
                let production = Production::added(left, &[], span, Action::First);
                self.draft.productions.push(Production { expect: expect.clone(), ..production });
                Name::Rule(left)
            }
            ElementKind::Raw { count, .. } => {
                let raw = TerminalInfo {
                    name: "%raw".to_owned(),
                    span: count.span,
                    ..TerminalInfo::default()
                };
                Name::Token(self.draft.tokens.push(raw))
            }
            ElementKind::Group(alternatives) => {
                let mut row = |elements: &Vec<Element>| {
                    elements.iter().map(|inner| self.element(inner)).collect()
                };
                let alternatives: Vec<Vec<Name>> = alternatives.iter().map(&mut row).collect();
                self.group(&alternatives, span)
            }
            ElementKind::Optional(item) => {
                let item = self.element(item);
                self.optional(item, span)
            }
            ElementKind::List { item, separator, at_least_one } => {
                let item = self.element(item);
                let separator = separator.as_ref().map(|separator| self.element(separator));
                self.list(item, separator, *at_least_one, span)
            }
        }
    }
}

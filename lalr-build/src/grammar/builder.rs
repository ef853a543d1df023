//! Turns the syntax tree's rules into numbered rules.

use std::collections::HashMap;

use super::actions::{self, Scope, Visible};
use super::symbols::{self, Names};
use super::{
    Action, Code, Fragment, Grammar, Lexeme, Nonterminal, NonterminalInfo, Origin, Raw, Rule,
    RuleId, RustType, Start, Symbol, Terminal, ebnf, useless,
};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Severity, Topic};
use crate::base::limits;
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};
use crate::syntax::{Alternative, Block, Element, ElementKind, File, Key, Language, RuleGroup};

pub fn build(file: &File, diagnostics: &mut Diagnostics) -> Result<Grammar, Reported> {
    let (grammar, names) = symbols::declare(file, diagnostics);
    let starts = symbols::start_symbols(file, &grammar, &names);
    let mut builder = Builder {
        grammar,
        names,
        helpers: HashMap::new(),
        helper_rules: Vec::new(),
        mid_rules: 0,
        is_incomplete: false,
        diagnostics,
    };
    for group in &file.rules {
        for alternative in &group.alternatives {
            builder.rule(group, alternative)?;
        }
    }
    builder.is_incomplete = false;
    builder.grammar.on_error =
        file.on_error.as_ref().map(|block| builder.code(block, &Scope::OnError));
    builder.token_values();
    let mut grammar = builder.finish(&starts);
    within_limits(&grammar, diagnostics)?;
    useless::remove(&mut grammar, diagnostics)?;
    ebnf::forget_unused_values(&mut grammar);
    Ok(grammar)
}

fn within_limits(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Result<(), Reported> {
    for (count, limit, what) in [
        (grammar.terminals.len(), limits::TERMINALS, "tokens"),
        (grammar.nonterminals.len(), limits::NONTERMINALS, "nonterminals"),
        (grammar.rules.len(), limits::RULES, "rules"),
        (grammar.starts.len(), limits::STARTS, "start symbols"),
    ] {
        if count > limit {
            let message = format!("the grammar has more {what} than the limit of {limit}");
            return Err(diagnostics.fail(Diagnostic::new(
                Problem::Meaning,
                Severity::Error,
                message,
            )));
        }
    }
    Ok(())
}

pub struct Builder<'a> {
    pub grammar: Grammar,
    pub names: Names,
    /// The nonterminal for each piece of EBNF, so that a second use makes no conflict.
    pub helpers: HashMap<String, Nonterminal>,
    pub helper_rules: Vec<Rule>,
    mid_rules: usize,
    /// The rule at hand has an undefined symbol, so its actions cannot be judged.
    pub is_incomplete: bool,
    diagnostics: &'a mut Diagnostics,
}

impl Builder<'_> {
    pub fn add_nonterminal(
        &mut self,
        name: String,
        span: Span,
        mut ty: Option<Spanned<RustType>>,
        origin: Origin,
    ) -> Nonterminal {
        // The type of EBNF is made of its parts', so it can double with each level.
        if ty.take_if(|ty| ty.value.len() > 10 * limits::WORD_BYTES).is_some() {
            let message = format!(
                "the type of this is longer than the limit of {} bytes",
                10 * limits::WORD_BYTES
            );
            self.diagnostics.push(Diagnostic::error(Problem::Meaning, span, message));
        }
        self.grammar
            .nonterminals
            .push(NonterminalInfo { ty, ..NonterminalInfo::new(name, span, origin) })
    }

    fn code(&mut self, block: &Block, scope: &Scope) -> Code {
        if self.is_incomplete {
            return Code::default();
        }
        actions::resolve(block, scope, &self.grammar, self.diagnostics)
    }

    fn rule(&mut self, group: &RuleGroup, alternative: &Alternative) -> Result<(), Reported> {
        let Some(&Symbol::Nonterminal(left)) = self.names.symbols.get(&group.left.key) else {
            return Ok(());
        };
        within_limits(&self.grammar, self.diagnostics)?;
        let (elements, block) = match alternative.elements.as_slice() {
            [before @ .., Element { kind: ElementKind::Action { block, .. }, .. }] => {
                (before, Some(block))
            }
            all => (all, None),
        };
        self.is_incomplete = false;
        let mut before: Vec<Visible> = Vec::new();
        for element in elements {
            let symbol = self.element(element, &before);
            before.push(Visible { symbol, name: reference_name(element) });
        }
        let name = group.label.clone().or_else(|| Some(group.left.spelling.clone()));
        let result = Visible { symbol: Symbol::Nonterminal(left), name };
        let action = match block {
            Some(block) => {
                Action::User(self.code(block, &Scope::Rule { result: &result, before: &before }))
            }
            None => Action::First,
        };
        let right: Vec<Symbol> = before.iter().map(|visible| visible.symbol).collect();
        let rule = Rule {
            left,
            precedence: self.precedence(alternative, &right),
            right,
            symbol_spans: elements.iter().map(|element| element.span).collect(),
            span: alternative.span,
            expect: alternative.expect.clone(),
            action,
        };
        if block.is_none() && !self.is_incomplete {
            self.default_action(&rule);
        }
        self.grammar.rules.push(rule);
        Ok(())
    }

    fn precedence(&mut self, alternative: &Alternative, right: &[Symbol]) -> Option<Terminal> {
        let Some(mention) = &alternative.precedence else {
            return self.grammar.default_precedence(right);
        };
        let Some(&Symbol::Terminal(token)) = self.names.symbols.get(&mention.key) else {
            let message = format!("`%prec` takes a token, but `{}` has rules", mention.spelling);
            self.diagnostics.push(Diagnostic::error(Problem::Meaning, mention.span, message));
            return None;
        };
        if self.grammar.terminals[token].precedence.is_none() {
            let found = Diagnostic::warning(
                Problem::Meaning,
                mention.span,
                format!("`{}` has no precedence", mention.spelling),
            );
            self.diagnostics.push(
                found.help("give it one with `%left`, `%right`, `%nonassoc` or `%precedence`"),
            );
        }
        Some(token)
    }

    fn element(&mut self, element: &Element, before: &[Visible]) -> Symbol {
        let context = || before.iter().map(|visible| visible.symbol).collect::<Vec<_>>();
        match &element.kind {
            ElementKind::Action { ty, block, expect } => {
                self.mid_rules += 1;
                let ty = ty
                    .as_ref()
                    .map(super::settings::rust_type)
                    .filter(|_| self.grammar.settings.foreign_tags.is_none());
                let left = self.add_nonterminal(
                    format!("$@{}", self.mid_rules),
                    element.span,
                    ty,
                    Origin::MidRule,
                );
                let result =
                    Visible { symbol: Symbol::Nonterminal(left), name: element.label.clone() };
                let code = self.code(block, &Scope::Rule { result: &result, before });
                let action = Action::MidRule { context: context(), code };
                let rule: Rule = Rule::added(left, Vec::new(), element.span, action);
                self.grammar.rules.push(Rule { expect: expect.clone(), ..rule });
                result.symbol
            }
            ElementKind::Raw { count, piece } => {
                let terminal = self.names.raws[&count.span];
                let count = self.code(count, &Scope::RawCount(before));
                let piece = self.code(piece, &Scope::RawPiece(before));
                self.grammar.terminals[terminal].lexeme =
                    Lexeme::Raw(Box::new(Raw { context: context(), count, piece }));
                Symbol::Terminal(terminal)
            }
            _ => self.symbol_for(element),
        }
    }

    /// A rule with no action passes `$1` on, so that must have the left side's type.
    fn default_action(&mut self, rule: &Rule) {
        let left = &self.grammar.nonterminals[rule.left];
        let Some(wanted) = &left.ty else { return };
        let cause = match rule
            .right
            .first()
            .map(|&first| (self.grammar.name(first), self.grammar.type_of(first)))
        {
            Some((_, Some(ty))) if ty.value.may_equal(&wanted.value) => return,
            _ if wanted.value.is("()") => return,
            Some((name, Some(ty))) => format!("`{name}` has the type `{}`", ty.value),
            Some((name, None)) => format!("`{name}` has no value"),
            None => "the rule is empty".to_owned(),
        };
        let message = format!(
            "this rule needs an action: `{}` has the type `{}`, but {cause}",
            left.name, wanted.value
        );
        let fault: Diagnostic =
            Diagnostic::blocker(Problem::Meaning, rule.span, message).about(Topic::Code);
        self.diagnostics.push(fault.note("with no action, a rule's value is `$1`"));
    }

    /// Gives a pattern with no action its text as its value, where the type is that of the text.
    fn token_values(&mut self) {
        let is_foreign = self.grammar.settings.language == Language::Foreign;
        for token in self.grammar.terminals.iter_mut().filter(|token| token.action.is_none()) {
            let Some(ty) = &token.ty else { continue };
            let (fragment, span) = match &token.lexeme {
                Lexeme::Pattern(pattern) if ty.value.is("&'input str") => {
                    (Fragment::TokenText, pattern.span)
                }
                Lexeme::Pattern(pattern) if ty.value.is("&'input [u8]") => {
                    (Fragment::TokenBytes, pattern.span)
                }
                Lexeme::Pattern(pattern) if !is_foreign => {
                    let message = format!(
                        "`{}` has the type `{}`, but no action to make it",
                        token.name, ty.value
                    );
                    let help = "add one after the pattern; it sees `$text` and `$bytes`";
                    self.diagnostics.push(
                        Diagnostic::blocker(Problem::Meaning, pattern.span, message).help(help),
                    );
                    continue;
                }
                _ => {
                    token.lexeme = Lexeme::None;
                    continue;
                }
            };
            token.action = Some(Code { span, fragments: vec![fragment] });
        }
    }

    /// Adds the start rules, and puts all rules in their order.
    fn finish(mut self, starts: &[Nonterminal]) -> Grammar {
        let mut rules: Vec<Rule> = std::mem::take(&mut self.grammar.rules).into_iter().collect();
        rules.append(&mut self.helper_rules);
        for (at, &symbol) in starts.iter().enumerate() {
            let NonterminalInfo { span, ty, .. } = self.grammar.nonterminals[symbol].clone();
            let left = self.add_nonterminal("$accept".to_owned(), span, ty, Origin::Accept);
            let place = if at == 0 { 0 } else { rules.len() };
            rules.insert(
                place,
                Rule::added(left, vec![Symbol::Nonterminal(symbol)], span, Action::First),
            );
            self.grammar.starts.push(Start { symbol, rule: RuleId(place as u32) });
        }
        self.grammar.rules = rules.into();
        self.grammar
    }
}

/// The name by which `$name` finds the element. `item*` and `item?` go by `item`.
fn reference_name(element: &Element) -> Option<String> {
    element.label.clone().or_else(|| match &element.kind {
        ElementKind::Symbol(mention) if matches!(mention.key, Key::Name(_)) => {
            Some(mention.spelling.clone())
        }
        ElementKind::Optional(item) | ElementKind::List { item, .. } => reference_name(item),
        _ => None,
    })
}

//! What the passes work on: rules that are made of names.

use std::collections::HashMap;

use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::index::{IdVec, define_id};
use crate::base::limits;
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};
use crate::grammar::{Action, Code, Origin, RustType, Settings, TerminalInfo};
use crate::syntax::{Expect, Key};

define_id! {
    /// Stands for all spellings of a token.
    TokenName
}
define_id! {
    /// Stands for the name of a nonterminal, which may be one such as `item*`.
    RuleName
}

impl TokenName {
    /// The end of the input.
    pub const END: Self = Self(0);
}

/// A pass can add names and stop using others, and no name changes by that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Name {
    Token(TokenName),
    Rule(RuleName),
}

#[derive(Clone)]
pub struct Draft {
    pub tokens: IdVec<TokenName, TerminalInfo>,
    pub definitions: IdVec<RuleName, Definition>,
    /// The rule of a mid-rule action comes before the rule that it stands in.
    pub productions: Vec<Production>,
    pub starts: Vec<RuleName>,
    pub error: Option<TokenName>,
    pub on_error: Option<Code>,
    pub settings: Settings,
    pub spellings: HashMap<Key, TokenName>,
}

/// A nonterminal.
#[derive(Clone)]
pub struct Definition {
    pub spelling: String,
    /// Its first rule's left side, or for EBNF its first use.
    pub span: Span,
    pub ty: Option<Spanned<RustType>>,
    pub origin: Origin<Name>,
}

/// One alternative of a nonterminal.
#[derive(Clone)]
pub struct Production {
    pub left: RuleName,
    pub right: Vec<Use>,
    /// The right side, without the final action.
    pub span: Span,
    /// The token after `%prec`.
    pub precedence: Option<TokenName>,
    pub expect: Expect,
    /// Never `MidRule`: what stands before a mid-rule action is known only in the end.
    pub action: Action,
}

/// A name in one place.
#[derive(Clone, Copy)]
pub struct Use {
    pub name: Name,
    pub span: Span,
}

impl Definition {
    pub fn new(
        spelling: String,
        span: Span,
        ty: Option<Spanned<RustType>>,
        origin: Origin<Name>,
    ) -> Self {
        Self { spelling, span, ty, origin }
    }
}

impl Production {
    /// One that the generator adds for what stands at `span`.
    pub fn added(left: RuleName, right: &[Name], span: Span, action: Action) -> Self {
        let right = right.iter().map(|&name| Use { name, span }).collect();
        Self { left, right, span, precedence: None, expect: Expect::default(), action }
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = RuleName> {
        self.right.iter().filter_map(|used| match used.name {
            Name::Rule(inner) => Some(inner),
            Name::Token(_) => None,
        })
    }
}

impl Draft {
    /// With no symbol but the end of the input.
    pub fn new(settings: Settings) -> Self {
        Self {
            tokens: vec![TerminalInfo::default()].into(),
            definitions: IdVec::default(),
            productions: Vec::new(),
            starts: Vec::new(),
            error: None,
            on_error: None,
            settings,
            spellings: HashMap::new(),
        }
    }

    /// As messages show it.
    pub fn spelling(&self, name: Name) -> &str {
        match name {
            Name::Token(token) => &self.tokens[token].name,
            Name::Rule(rule) => &self.definitions[rule].spelling,
        }
    }

    pub fn type_of(&self, name: Name) -> Option<&RustType> {
        let ty = match name {
            Name::Token(token) => &self.tokens[token].ty,
            Name::Rule(rule) => &self.definitions[rule].ty,
        };
        ty.as_ref().map(|ty| &ty.value)
    }

    /// The names that `%token` has given.
    pub fn identifiers(&self) -> impl Iterator<Item = &str> {
        self.tokens.iter().filter_map(|token| token.identifier.as_deref())
    }

    /// The productions of each nonterminal.
    pub fn alternatives(&self) -> IdVec<RuleName, Vec<&Production>> {
        let mut all = IdVec::filled(self.definitions.len(), Vec::new());
        for production in &self.productions {
            all[production.left].push(production);
        }
        all
    }

    /// What the generator adds, the end of the input and the start rules, does not count.
    pub fn check_size(&self) -> Result<(), Diagnostic> {
        for (count, limit, what) in [
            (self.tokens.len() - 1, limits::TERMINALS, "tokens"),
            (self.definitions.len(), limits::NONTERMINALS, "nonterminals"),
            (self.productions.len(), limits::RULES, "rules"),
            (self.starts.len(), limits::STARTS, "start symbols"),
        ] {
            if count > limit {
                let message = format!("the grammar has more {what} than the limit of {limit}");
                return Err(Diagnostic::new(Problem::Limit, Severity::Error, message));
            }
        }
        Ok(())
    }
}

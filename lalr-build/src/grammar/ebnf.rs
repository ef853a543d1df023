//! Gives each piece of EBNF a nonterminal with plain rules. Lists recurse on the left, so they
//! take constant stack.

use super::builder::Builder;
use super::{
    Action, Fragment, Grammar, Lexeme, Nonterminal, Origin, Rule, RustType, Symbol, show_right,
};
use crate::base::index::IdVec;
use crate::base::source::{Span, Spanned};
use crate::syntax::{Element, ElementKind};

type Alternatives = Vec<(Vec<Symbol>, Action)>;

impl Builder<'_> {
    /// The symbol for a name or a piece of EBNF.
    pub fn symbol_for(&mut self, element: &Element) -> Symbol {
        let span = element.span;
        match &element.kind {
            ElementKind::Symbol(mention) if self.names.symbols.contains_key(&mention.key) => {
                self.names.symbols[&mention.key]
            }
            ElementKind::Group(alternatives) => {
                let mut symbols = |elements: &Vec<Element>| {
                    elements.iter().map(|inner| self.symbol_for(inner)).collect()
                };
                let alternatives = alternatives.iter().map(&mut symbols).collect::<Vec<_>>();
                self.group(alternatives, span)
            }
            ElementKind::Optional(item) => {
                let item = self.symbol_for(item);
                let ty = RustType::option(self.type_of(item).unwrap_or(&RustType::unit()));
                let name = self.postfixed(item, '?');
                self.helper(name, span, Some(ty), Origin::Optional(item), &|_| {
                    vec![(vec![], Action::Option), (vec![item], Action::Option)]
                })
            }
            ElementKind::List { item, separator, at_least_one } => {
                let item = self.symbol_for(item);
                let separator = separator.as_ref().map(|separator| self.symbol_for(separator));
                self.list(item, separator, *at_least_one, span)
            }
            // An undefined symbol, which has been reported.
            _ => {
                self.is_incomplete = true;
                Symbol::Terminal(self.grammar.end)
            }
        }
    }

    fn type_of(&self, symbol: Symbol) -> Option<&RustType> {
        self.grammar.type_of(symbol).map(|ty| &ty.value)
    }

    /// The symbol's name, in brackets where an operator after it would be misread.
    fn operand(&self, symbol: Symbol) -> String {
        let name = self.grammar.name(symbol);
        match symbol {
            Symbol::Nonterminal(inner)
                if matches!(self.grammar.nonterminals[inner].origin, Origin::List { .. }) =>
            {
                format!("({name})")
            }
            _ => name.to_owned(),
        }
    }

    /// `item?` or `item*`, or in a BNF file `[ item ]` or `{ item }`.
    fn postfixed(&self, item: Symbol, operator: char) -> String {
        if !self.grammar.settings.is_bnf {
            return format!("{}{operator}", self.operand(item));
        }
        let name = self.grammar.name(item);
        let inside = name.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(name);
        if operator == '?' { format!("[ {inside} ]") } else { format!("{{ {inside} }}") }
    }

    fn group(&mut self, alternatives: Vec<Vec<Symbol>>, span: Span) -> Symbol {
        if let [only] = alternatives.as_slice()
            && let &[symbol] = only.as_slice()
        {
            return symbol;
        }
        let tuple = |symbols: &Vec<Symbol>| {
            let types: Vec<&RustType> = symbols.iter().filter_map(|&s| self.type_of(s)).collect();
            (!types.is_empty()).then(|| RustType::tuple(&types))
        };
        let ty = tuple(&alternatives[0]).filter(|first| {
            alternatives.iter().all(|other| tuple(other).is_some_and(|ty| *first == ty))
        });
        let spelled = alternatives.iter().map(|symbols| {
            let names: Vec<&str> = symbols.iter().map(|&s| self.grammar.name(s)).collect();
            show_right(&names)
        });
        let name = format!("({})", spelled.collect::<Vec<_>>().join(" | "));
        self.helper(name, span, ty, Origin::Group, &|_| {
            alternatives.iter().map(|symbols| (symbols.clone(), Action::Tuple)).collect()
        })
    }

    fn list(
        &mut self,
        item: Symbol,
        separator: Option<Symbol>,
        at_least_one: bool,
        span: Span,
    ) -> Symbol {
        let container = self.grammar.settings.list_type.as_ref().map(|ty| &ty.value);
        let ty = self.type_of(item).map(|item| RustType::list(container, item));
        let operator = if at_least_one { '+' } else { '*' };
        let name = match separator {
            Some(separator) => {
                format!("{} {operator}{operator} {}", self.operand(item), self.operand(separator))
            }
            None => self.postfixed(item, operator),
        };
        let nonempty =
            (separator.is_some() && !at_least_one).then(|| self.list(item, separator, true, span));
        self.helper(name, span, ty, Origin::List { item, separator, at_least_one }, &|list| {
            let first = (if at_least_one { vec![item] } else { vec![] }, Action::NewList);
            let longer = separator.map_or(vec![list, item], |between| vec![list, between, item]);
            vec![first, nonempty.map_or((longer, Action::Append), |all| (vec![all], Action::First))]
        })
    }

    fn helper(
        &mut self,
        name: String,
        span: Span,
        ty: Option<RustType>,
        origin: Origin,
        alternatives: &dyn Fn(Symbol) -> Alternatives,
    ) -> Symbol {
        if let Some(&known) = self.helpers.get(&name) {
            return Symbol::Nonterminal(known);
        }
        let left = self.add_nonterminal(
            name.clone(),
            span,
            ty.map(|value| Spanned { value, span }),
            origin,
        );
        self.helpers.insert(name, left);
        for (right, action) in alternatives(Symbol::Nonterminal(left)) {
            let precedence = self.grammar.default_precedence(&right);
            self.helper_rules.push(Rule { precedence, ..Rule::added(left, right, span, action) });
        }
        Symbol::Nonterminal(left)
    }
}

/// Takes the type from EBNF whose value no action sees, so that no list is built in vain.
pub fn forget_unused_values(grammar: &mut Grammar) {
    let is_helper = |origin: Origin| {
        matches!(origin, Origin::Group | Origin::Optional(_) | Origin::List { .. })
    };
    let mut pending: Vec<Symbol> = Vec::new();
    let mut see = |symbols: &[Symbol], fragments: &[Fragment]| {
        for fragment in fragments {
            if let Fragment::Value(position) = fragment {
                pending.push(symbols[*position]);
            }
        }
    };
    for rule in grammar.rules.iter() {
        let left = &grammar.nonterminals[rule.left];
        match &rule.action {
            Action::User(code) => see(&rule.right, &code.fragments),
            Action::MidRule { context, code } => see(context, &code.fragments),
            _ if left.ty.is_some() && !is_helper(left.origin) && !rule.right.is_empty() => {
                see(&rule.right, &[Fragment::Value(0)]);
            }
            _ => {}
        }
    }
    for token in grammar.terminals.iter() {
        if let Lexeme::Raw(raw) = &token.lexeme {
            see(&raw.context, &raw.count.fragments);
            see(&raw.context, &raw.piece.fragments);
        }
    }
    let mut is_seen: IdVec<Nonterminal, bool> = IdVec::filled(grammar.nonterminals.len(), false);
    while let Some(symbol) = pending.pop() {
        let Symbol::Nonterminal(seen) = symbol else { continue };
        let info = &grammar.nonterminals[seen];
        if is_helper(info.origin) && !std::mem::replace(&mut is_seen[seen], true) {
            for rule in info.rules.iter().map(|&rule| &grammar.rules[rule]) {
                let unseen =
                    if matches!(rule.action, Action::Append) { rule.right.len() - 1 } else { 0 };
                pending.extend_from_slice(&rule.right[unseen..]);
            }
        }
    }
    for (info, is_seen) in grammar.nonterminals.iter_mut().zip(is_seen) {
        if is_helper(info.origin) && !is_seen {
            info.ty = None;
        }
    }
}

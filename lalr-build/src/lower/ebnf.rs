//! The part of `expand` that gives a piece of EBNF its nonterminal. Lists recurse on the left, so
//! they take constant stack.

use super::draft::{Name, Production};
use super::expand::Expander;
use crate::base::source::{Span, Spanned};
use crate::grammar::{Action, Origin, RustType, show_right};

type Alternatives = Vec<(Vec<Name>, Action)>;

impl Expander<'_> {
    pub fn optional(&mut self, item: Name, span: Span) -> Name {
        let ty = RustType::option(self.draft.type_of(item).unwrap_or(&RustType::unit()));
        self.helper(self.postfixed(item, '?'), span, Some(ty), Origin::Optional(item), &|_| {
            vec![(vec![], Action::Option), (vec![item], Action::Option)]
        })
    }

    pub fn group(&mut self, alternatives: &[Vec<Name>], span: Span) -> Name {
        if let [only] = alternatives
            && let &[name] = only.as_slice()
        {
            return name;
        }
        let tuple = |row: &Vec<Name>| {
            let types: Vec<&RustType> =
                row.iter().filter_map(|&name| self.draft.type_of(name)).collect();
            (!types.is_empty()).then(|| RustType::tuple(&types))
        };
        let ty = tuple(&alternatives[0]).filter(|first| {
            alternatives.iter().all(|other| tuple(other).is_some_and(|ty| *first == ty))
        });
        let spelled = alternatives.iter().map(|row| {
            let spellings: Vec<&str> = row.iter().map(|&name| self.draft.spelling(name)).collect();
            show_right(&spellings)
        });
        let spelling = format!("({})", spelled.collect::<Vec<_>>().join(" | "));
        self.helper(spelling, span, ty, Origin::Group, &|_| {
            alternatives.iter().map(|row| (row.clone(), Action::Tuple)).collect()
        })
    }

    pub fn list(
        &mut self,
        item: Name,
        separator: Option<Name>,
        at_least_one: bool,
        span: Span,
    ) -> Name {
        let container = self.draft.settings.list_type.as_ref().map(|ty| &ty.value);
        let ty = self.draft.type_of(item).map(|item| RustType::list(container, item));
        let operator = if at_least_one { '+' } else { '*' };
        let spelling = match separator {
            Some(separator) => {
                format!("{} {operator}{operator} {}", self.operand(item), self.operand(separator))
            }
            None => self.postfixed(item, operator),
        };
        let nonempty =
            (separator.is_some() && !at_least_one).then(|| self.list(item, separator, true, span));
        self.helper(spelling, span, ty, Origin::List { item, separator, at_least_one }, &|list| {
            let first = (if at_least_one { vec![item] } else { vec![] }, Action::NewList);
            let longer = separator.map_or(vec![list, item], |between| vec![list, between, item]);
            vec![first, nonempty.map_or((longer, Action::Append), |all| (vec![all], Action::First))]
        })
    }

    /// The spelling of `name`, in brackets where an operator after it would be misread.
    fn operand(&self, name: Name) -> String {
        let spelling = self.draft.spelling(name);
        match name {
            Name::Rule(inner)
                if matches!(self.draft.definitions[inner].origin, Origin::List { .. }) =>
            {
                format!("({spelling})")
            }
            _ => spelling.to_owned(),
        }
    }

    /// `item?` or `item*`, or in a BNF file `[ item ]` or `{ item }`.
    fn postfixed(&self, item: Name, operator: char) -> String {
        if !self.draft.settings.is_bnf {
            return format!("{}{operator}", self.operand(item));
        }
        let whole = self.draft.spelling(item);
        let inside =
            whole.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(whole);
        if operator == '?' { format!("[ {inside} ]") } else { format!("{{ {inside} }}") }
    }

    /// The nonterminal with this `spelling`. A new one gets the `alternatives` for its own name.
    fn helper(
        &mut self,
        spelling: String,
        span: Span,
        ty: Option<RustType>,
        origin: Origin<Name>,
        alternatives: &dyn Fn(Name) -> Alternatives,
    ) -> Name {
        if let Some(&known) = self.helpers.get(&spelling) {
            return Name::Rule(known);
        }
        let left =
            self.define(spelling.clone(), span, ty.map(|value| Spanned { value, span }), origin);
        self.helpers.insert(spelling, left);
        for (right, action) in alternatives(Name::Rule(left)) {
            self.helper_productions.push(Production::added(left, &right, span, action));
        }
        Name::Rule(left)
    }
}

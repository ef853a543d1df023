//! The part of `expand` that gives a piece of EBNF its nonterminal. Lists recurse on the left, so
//! they take constant stack.

use super::draft::{Name, Production};
use super::expand::Expander;
use crate::base::source::{Span, Spanned};
use crate::grammar::{Action, Origin, RustType, show_right};

type Rows = Vec<(Vec<Name>, Action)>;

impl Expander<'_> {
    pub fn optional(&mut self, item: Name, span: Span) -> Name {
        let ty = RustType::option(self.draft.type_of(item).unwrap_or(&RustType::unit()));
        self.helper(
            self.postfixed(item, '?'),
            vec![item],
            span,
            Some(ty),
            Origin::Optional(item),
            &|_| vec![(vec![], Action::Option), (vec![item], Action::Option)],
        )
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
        self.row_helper(spelling, alternatives, ty, span)
    }

    /// A nonterminal whose value is that of the symbols in its `rows`.
    pub fn row_helper(
        &mut self,
        spelling: String,
        rows: &[Vec<Name>],
        ty: Option<RustType>,
        span: Span,
    ) -> Name {
        self.helper(spelling, rows.concat(), span, ty, Origin::Group, &|_| {
            rows.iter().map(|row| (row.clone(), Action::Tuple)).collect()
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
        let parts = [item].into_iter().chain(separator).collect();
        self.helper(
            spelling,
            parts,
            span,
            ty,
            Origin::List { item, separator, at_least_one },
            &|list| {
                let first = (if at_least_one { vec![item] } else { vec![] }, Action::NewList);
                let longer =
                    separator.map_or(vec![list, item], |between| vec![list, between, item]);
                vec![
                    first,
                    nonempty.map_or((longer, Action::Append), |all| (vec![all], Action::First)),
                ]
            },
        )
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

    /// The nonterminal with this `spelling` and these `parts`. A new one gets the `alternatives` for its own name.
    fn helper(
        &mut self,
        spelling: String,
        parts: Vec<Name>,
        span: Span,
        ty: Option<RustType>,
        origin: Origin<Name>,
        alternatives: &dyn Fn(Name) -> Rows,
    ) -> Name {
        let key = (spelling, parts);
        if let Some(&known) = self.helpers.get(&key) {
            return Name::Rule(known);
        }
        let left =
            self.define(key.0.clone(), span, ty.map(|value| Spanned { value, span }), origin);
        self.helpers.insert(key, left);
        for (right, action) in alternatives(Name::Rule(left)) {
            self.helper_productions.push(Production::added(left, &right, span, action));
        }
        Name::Rule(left)
    }
}

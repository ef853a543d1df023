//! The part of `names` that counts parameters and arguments.

use super::draft::{Draft, Name, Role, RuleName};
use super::names::Names;
use crate::base::diagnostic::{Diagnostic, Diagnostics, plural};
use crate::base::index::IdVec;
use crate::base::problem::Problem;
use crate::syntax::{DeclarationKind, ElementKind, File, Mention};

/// How many parameters each nonterminal has in its first rule. Those with any become templates.
pub fn arities(
    file: &File,
    names: &Names,
    draft: &mut Draft,
    diagnostics: &mut Diagnostics,
) -> IdVec<RuleName, usize> {
    let mut arities = IdVec::filled(draft.definitions.len(), None);
    for group in &file.rules {
        let Some(Name::Rule(left)) = names.get(&group.left.key) else { continue };
        let (own, definition) = (group.parameters.len(), &mut draft.definitions[left]);
        let first = *arities[left].get_or_insert(own);
        if first > 0 {
            definition.role = Role::Template { is_used: false };
        }
        if own != first {
            let message =
                format!("`{}` has {} here", group.left.spelling, plural(own, "parameter"));
            let fault = Diagnostic::error(Problem::Arguments, group.left.span, message);
            diagnostics.push(fault.label(definition.span, format!("and {first} here")));
        }
    }
    arities.into_iter().map(Option::unwrap_or_default).collect()
}

pub fn check_uses(file: &File, names: &Names, draft: &Draft, diagnostics: &mut Diagnostics) {
    for group in &file.rules {
        for element in group.alternatives.iter().flat_map(|one| &one.elements) {
            element.walk(&mut |inner| {
                let fault = match &inner.kind {
                    ElementKind::Call { name, .. } if group.parameter(name).is_some() => {
                        let message = format!(
                            "`{}` is a parameter here, so it takes no arguments",
                            name.spelling
                        );
                        Some(Diagnostic::error(Problem::Arguments, name.span, message))
                    }
                    ElementKind::Call { name, arguments } => {
                        miscounted(name, arguments.len(), names, draft)
                    }
                    ElementKind::Symbol(name) if group.parameter(name).is_none() => {
                        miscounted(name, 0, names, draft)
                    }
                    _ => None,
                };
                fault.into_iter().for_each(|fault| diagnostics.push(fault));
            });
        }
    }
    for (_, start) in file.declared().filter(|(kind, _)| *kind == DeclarationKind::Start) {
        if let Some(fault) = miscounted(&start.symbol, 0, names, draft) {
            diagnostics.push(fault.help("start with a rule that gives it its arguments"));
        }
    }
}

fn miscounted(name: &Mention, given: usize, names: &Names, draft: &Draft) -> Option<Diagnostic> {
    let Name::Rule(rule) = names.get(&name.key)? else { return None };
    let wanted = Some(names.arity(rule)).filter(|&wanted| wanted != given)?;
    let given = if given == 0 { "none".to_owned() } else { given.to_string() };
    let message =
        format!("`{}` takes {}, but is given {given}", name.spelling, plural(wanted, "argument"));
    Some(
        Diagnostic::error(Problem::Arguments, name.span, message)
            .label(draft.definitions[rule].span, "defined here"),
    )
}

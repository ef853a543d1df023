//! After this pass, each lifetime that a type of the parser has and nothing declares is reported
//! once. Rustc would report it in many places of the generated module.

use super::draft::Draft;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::problem::Problem;

pub fn check(draft: &Draft, diagnostics: &mut Diagnostics) {
    let (settings, alternatives) = (&draft.settings, draft.alternatives());
    let used = draft.definitions.enumerate().filter(|(name, _)| !alternatives[*name].is_empty());
    let of_values = (settings.error_type.iter())
        .chain(draft.tokens.iter().filter_map(|token| token.ty.as_ref()))
        .chain(used.filter_map(|(_, definition)| definition.ty.as_ref()));
    let of_parameters = settings.parameters.iter().map(|parameter| (&parameter.ty, parameter.span));
    let mut reported: Vec<&str> = Vec::new();
    for (ty, span) in of_parameters.chain(of_values.map(|ty| (&ty.value, ty.span))) {
        for lifetime in ty.free_lifetimes() {
            if !settings.generics.has(lifetime)
                && !reported.contains(&lifetime)
                && reported.len() <= Diagnostics::MOST_SHOWN
            {
                reported.push(lifetime);
                let message = format!("the lifetime `{lifetime}` is not declared");
                let fault = Diagnostic::blocker(Problem::UndeclaredLifetime, span, message);
                diagnostics.push(
                    fault.help("a value that borrows from the text has the lifetime `'input`"),
                );
            }
        }
    }
}

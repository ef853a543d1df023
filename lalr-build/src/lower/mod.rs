//! Turns a file into a numbered grammar, pass by pass. The passes work on a [`Draft`], whose rules
//! are made of names. Nothing has a number before the last.
//!
//! | pass | after it |
//! |---|---|
//! | `settings` | what the directives say of the whole grammar is one value |
//! | `names` | every name stands for a token or a nonterminal |
//! | `declarations` | written symbols have their types, and tokens all that is declared of them |
//! | `expand` | every rule is a plain row of names: EBNF and mid-rule actions have rules of their own |
//! | `actions` | every block is code whose references have a meaning there |
//! | `useless` | every rule derives a sentence and can be reached; there has been no error |
//! | `values` | EBNF has a type only if an action reads its value |
//! | `number` | there is a [`Grammar`] |
//!
//! The passes before `useless` go on after an error, so that one run reports them all. Every rule,
//! symbol and action keeps the place in the user's file that it came from.

mod actions;
mod declarations;
mod draft;
mod ebnf;
mod expand;
mod names;
mod number;
mod references;
mod settings;
#[cfg(test)]
mod tests;
mod useless;
mod values;

use self::draft::Draft;
use crate::base::diagnostic::{Diagnostics, Reported};
use crate::grammar::Grammar;
use crate::syntax::File;

pub fn lower(file: &File, diagnostics: &mut Diagnostics) -> Result<Grammar, Reported> {
    let mut draft = draft(file, diagnostics)?;
    values::forget_unread(&mut draft);
    Ok(number::number(draft))
}

fn draft(file: &File, diagnostics: &mut Diagnostics) -> Result<Draft, Reported> {
    let (mut draft, names) = names::resolve(file, settings::collect(file), diagnostics);
    declarations::apply(file, &names, &mut draft, diagnostics);
    let written = expand::expand(file, &names, &mut draft, diagnostics)?;
    actions::resolve(file, &written, &mut draft, diagnostics);
    useless::remove(&mut draft, diagnostics)?;
    Ok(draft)
}

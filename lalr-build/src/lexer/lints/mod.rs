//! Finds the patterns that would not do what their writer expects.

mod raw;
mod rereading;
mod tokens;

use super::Subject;
use crate::base::diagnostic::Diagnostics;
use crate::lr::table::Table;

/// `table` tells which tokens compete.
pub fn check(subject: &Subject, table: &Table, diagnostics: &mut Diagnostics) {
    tokens::check(subject, table, diagnostics);
    raw::check(subject, table, diagnostics);
    if let Some(found) = rereading::find(subject) {
        diagnostics.push(found);
    }
}

//! Which class of LR grammars a grammar is in.

use super::Table;
use crate::base::options::Algorithm;
use crate::grammar::Grammar;
use crate::grammar::analysis::Analysis;
use crate::lr::automaton::{self, Choice, from_cores};

/// The weakest LR method that leaves no conflict, if there is one within the limits.
pub fn weakest_method(grammar: &Grammar, analysis: &Analysis) -> Option<Algorithm> {
    use Algorithm::{Ielr, Lalr, Lr0, Lr1, Slr};
    let cores = automaton::cores(grammar).ok()?;
    for method in [Lr0, Slr, Lalr, Ielr, Lr1] {
        let table = Table::new(grammar, from_cores(grammar, analysis, method, cores.clone()).ok()?);
        if table.conflicts().is_empty() {
            return Some(method);
        }
        // Canonical LR(1) is costly, and does better only where precedence has cut off a context.
        let mut decisions = table.rows.iter().flat_map(|row| &row.decisions);
        if method == Ielr && decisions.all(|decision| decision.choice == Choice::Shift) {
            break;
        }
    }
    None
}

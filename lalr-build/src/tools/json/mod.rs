//! All JSON that `cargo lalr` prints. `schema` has the keys, and the others fill them in.

mod check;
mod report;
mod schema;

pub use check::check;
pub use report::report;

use crate::grammar::{Grammar, Terminal};

fn to_string(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("every key in the schema is a string")
}

fn token(grammar: &Grammar, terminal: Terminal) -> &str {
    &grammar.terminals[terminal].name
}

fn tokens(grammar: &Grammar, terminals: impl Iterator<Item = Terminal>) -> Vec<&str> {
    terminals.map(|terminal| token(grammar, terminal)).collect()
}

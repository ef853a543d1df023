//! The report as one HTML file. This side writes the facts as JSON and draws the railroad
//! diagrams. The scripts in `page/` build each view from them when it is asked for, which keeps
//! the page quick for a large grammar.

mod data;
mod diagram;
mod graph;
mod ll;
mod lr;
#[cfg(test)]
mod tests;

use crate::grammar::{Grammar, Terminal};
use crate::plan::Plan;
use crate::tools::run::Run;

const SHELL: &str = include_str!("page/shell.html");
const STYLE: &str = include_str!("page/style.css");
/// They share one scope, in this order.
const SCRIPTS: [&str; 13] = [
    include_str!("page/model.js"),
    include_str!("page/parts.js"),
    include_str!("page/tree.js"),
    include_str!("page/grammar.js"),
    include_str!("page/states.js"),
    include_str!("page/table.js"),
    include_str!("page/bytes.js"),
    include_str!("page/conflicts.js"),
    include_str!("page/predictive.js"),
    include_str!("page/machines.js"),
    include_str!("page/parse.js"),
    include_str!("page/search.js"),
    include_str!("page/main.js"),
];

/// An input to step through. The page runs the table on its tokens.
#[derive(Clone, Debug, Default)]
pub struct SteppedInput {
    /// Each token with its text, up to and with the first that cannot be shifted. No end marker.
    pub tokens: Vec<(Terminal, String)>,
    /// The text that the lexer stopped at, if it is no token.
    pub unlexed: Option<String>,
}

impl SteppedInput {
    pub fn new(grammar: &Grammar, run: Run) -> Self {
        let count = run.rejection.map_or(run.tokens.len(), |rejection| rejection.at + 1);
        let mut input = Self::default();
        for token in run.tokens.into_iter().take(count) {
            match token.terminal {
                Some(terminal) if terminal == grammar.end => break,
                Some(terminal) => input.tokens.push((terminal, token.text)),
                None => input.unlexed = Some(token.text),
            }
        }
        input
    }
}

pub fn page(plan: &Plan, input: Option<&SteppedInput>) -> String {
    let facts = serde_json::to_string(&data::facts(plan, input)).expect("every key is a string");
    // Users' text is in this element alone, and with no `<` nothing in it can end the element.
    let facts = facts.replace('<', "\\u003c");
    let script: String = SCRIPTS.join("\n");
    format!(
        "{SHELL}<style>\n{STYLE}</style>\n\
         <script type=\"application/json\" id=\"facts\">{facts}</script>\n\
         <script type=\"module\">\n{script}</script>\n"
    )
}

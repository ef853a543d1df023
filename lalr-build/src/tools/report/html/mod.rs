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

use serde_json::Value;

use crate::grammar::Terminal;
use crate::ll::Predictive;
use crate::lr::pack::Packed;
use crate::plan::Plan;
use data::Lists;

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
pub struct Input {
    /// Each token with its text, up to and with the first that cannot be shifted. No end marker.
    pub tokens: Vec<(Terminal, String)>,
    /// The text that the lexer stopped at, if it is no token.
    pub unlexed: Option<String>,
}

/// The page for an LR method.
pub fn lr_page(plan: &Plan, packed: &Packed, input: Option<&Input>) -> String {
    let mut lists: Lists = Lists::default();
    let mut facts: Value = data::common(plan, input, &mut lists);
    facts["lr"] = lr::parser(plan, packed, &mut lists);
    page(facts, lists)
}

/// The page for a top-down method.
pub fn ll_page(plan: &Plan, parser: &Predictive, input: Option<&Input>) -> String {
    let mut lists: Lists = Lists::default();
    let mut facts: Value = data::common(plan, input, &mut lists);
    facts["ll"] = ll::parser(plan, parser, &mut lists);
    page(facts, lists)
}

fn page(mut facts: Value, lists: Lists) -> String {
    facts["lists"] = lists.into_json();
    // Users' text is in this element alone, and with no `<` nothing in it can end the element.
    let facts: String = facts.to_string().replace('<', "\\u003c");
    let script: String = SCRIPTS.join("\n");
    format!(
        "{SHELL}<style>\n{STYLE}</style>\n\
         <script type=\"application/json\" id=\"facts\">{facts}</script>\n\
         <script type=\"module\">\n{script}</script>\n"
    )
}

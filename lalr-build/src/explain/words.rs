//! How explanations spell symbols, rules and lists.

use crate::base::diagnostic::listed;
use crate::grammar::{Grammar, Origin, Rule, Symbol, show_right};

/// More than this many of anything are cut short.
const MOST_LISTED: usize = 6;

/// As the user wrote it.
pub fn name(grammar: &Grammar, symbol: Symbol) -> &str {
    match symbol {
        Symbol::Nonterminal(n) if grammar.nonterminals[n].origin == Origin::MidRule => "{…}",
        _ => grammar.name(symbol),
    }
}

/// For running text.
pub fn quoted(grammar: &Grammar, symbol: Symbol) -> String {
    match name(grammar, symbol) {
        _ if symbol == Symbol::Terminal(grammar.end) => "the end of the input".to_owned(),
        literal if matches!(symbol, Symbol::Terminal(_)) && literal.starts_with(['\'', '"']) => {
            literal.to_owned()
        }
        word => format!("`{word}`"),
    }
}

pub fn rule_text(grammar: &Grammar, rule: &Rule) -> String {
    format!("{} : {}", name(grammar, Symbol::Nonterminal(rule.left)), right_text(grammar, rule))
}

pub fn right_text(grammar: &Grammar, rule: &Rule) -> String {
    show_right(&rule.right.iter().map(|&symbol| name(grammar, symbol)).collect::<Vec<_>>())
}

/// `a, b and c`
pub fn list(items: Vec<String>) -> String {
    listed(items, MOST_LISTED, "and")
}

/// The words with blanks between them, cut to the `most` on each side of the one at `centre`.
pub fn around(words: &[&str], centre: usize, most: usize) -> String {
    let (start, end) = (centre.saturating_sub(most), words.len().min(centre + most + 1));
    let before = if start > 0 { "… " } else { "" };
    let after = if end < words.len() { " …" } else { "" };
    format!("{before}{}{after}", words[start..end].join(" "))
}

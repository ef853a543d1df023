//! How explanations spell symbols, rules and lists.

use crate::grammar::{Grammar, Origin, Rule, Symbol};
use crate::lean::CollectVec;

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
    let names: Vec<&str> = rule.right.iter().map(|&symbol| name(grammar, symbol)).collect_vec();
    let right = if names.is_empty() { "%empty".to_owned() } else { names.join(" ") };
    format!("{} : {right}", name(grammar, Symbol::Nonterminal(rule.left)))
}

/// `a, b and c`
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect_vec();
    if items.len() > MOST_LISTED {
        let more = items.drain(MOST_LISTED - 1..).count();
        items.push(format!("{more} more"));
    }
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// The words with blanks between them, cut to the `most` on each side of the one at `centre`.
pub fn around(words: &[&str], centre: usize, most: usize) -> String {
    let (start, end) = (centre.saturating_sub(most), words.len().min(centre + most + 1));
    let (before, after) = ((start > 0).then_some("…"), (end < words.len()).then_some("…"));
    let shown = before.into_iter().chain(words[start..end].iter().copied()).chain(after);
    shown.collect_vec().join(" ")
}

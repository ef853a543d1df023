//! What precedence makes of a shift/reduce conflict. The table resolves by it, and IELR(1) must
//! know the result in advance.

use std::cmp::Ordering;

use crate::grammar::{Grammar, RuleId, Terminal};
use crate::syntax::Associativity;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Choice {
    Shift,
    Reduce,
    /// `%nonassoc`: neither.
    Error,
}

/// What precedence says to reducing by `rule` against shifting `terminal`, if anything.
pub fn by_precedence(grammar: &Grammar, rule: RuleId, terminal: Terminal) -> Option<Choice> {
    let (of_rule, of_token) =
        (grammar.rule_precedence(rule)?, grammar.terminals[terminal].precedence?);
    match (of_token.level.cmp(&of_rule.level), of_token.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => Some(Choice::Shift),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => Some(Choice::Reduce),
        (Ordering::Equal, Associativity::Nonassoc) => Some(Choice::Error),
        (Ordering::Equal, Associativity::Unspecified) => None,
    }
}

//! Finds undefined names in a file with syntax errors, which lowering never sees.
//!
//! The part that could not be read may have defined anything that it names. So a name is reported
//! only if it stands nowhere but on the right sides of sound rules.

use std::collections::HashSet;

use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::problem::Problem;
use crate::syntax::token::Token;
use crate::syntax::{File, Key, Mention, PREDEFINED, Tree};

pub fn find(text: &str, trees: &[Tree], file: &File, found: &Diagnostics) -> Vec<Diagnostic> {
    // After these, not all of the grammar is at hand.
    if found.iter().any(|fault| matches!(fault.code, Problem::Include | Problem::Limit)) {
        return Vec::new();
    }
    let mut uses: Vec<&Mention> = Vec::new();
    for element in file.alternatives().flat_map(|alternative| &alternative.elements) {
        element.walk(&mut |inner| uses.extend(inner.mention()));
    }
    uses.retain(|used| matches!(used.key, Key::Name(_)));
    let starts: HashSet<usize> = uses.iter().map(|used| used.span.start).collect();
    let (mut named, mut unread) = (HashSet::from(PREDEFINED), Vec::new());
    for leaf in trees.iter().flat_map(|tree| &tree.leaves) {
        match &leaf.token {
            Token::Symbol(Key::Name(name)) if !starts.contains(&leaf.span.start) => {
                _ = named.insert(name)
            }
            Token::Unreadable | Token::Tag(_) | Token::Arrow(_) | Token::Pattern(_) => {
                unread.push(leaf)
            }
            _ => {}
        }
    }
    let candidates: Vec<&str> = named.iter().copied().collect();
    let is_apart = |c: char| !c.is_alphanumeric() && !matches!(c, '_' | '.' | '-');
    named.extend(unread.iter().flat_map(|leaf| text[leaf.span.range()].split(is_apart)));
    let undefined = uses.iter().filter(|used| named.insert(&used.spelling));
    let report = |used: &&Mention| {
        let places = uses.iter().filter(|other| other.key == used.key).map(|other| other.span);
        used.undefined().correct(&used.spelling, candidates.iter().copied(), places)
    };
    undefined.take(Diagnostics::MOST_SHOWN).map(report).collect()
}

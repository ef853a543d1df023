//! Reads a `.y` file.

mod extract;
mod language;
mod literals;
mod parse;
mod scan;

pub use language::read;

use super::code::Quoting;
use super::token::Token;
use super::{File, Key, Tree};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity};

/// What comes of a file if its code is quoted in one way.
struct Reading {
    tree: Tree,
    file: File,
    found: Diagnostics,
}

impl Reading {
    fn new(text: &str, quoting: Quoting) -> Self {
        let scan::Scanned { leaves, mut found, is_cut_short } = scan::scan(text, quoting);
        let tree = parse::parse(text, leaves);
        let (file, in_tree) = extract::extract(text, &tree);
        // What is said of a line with a broken token is only an echo of that fault.
        let line = |one: &Diagnostic| text[..one.labels[0].0.start].rfind('\n');
        let broken_lines: Vec<Option<usize>> = found.iter().map(line).collect();
        for one in in_tree.iter().filter(|_| !is_cut_short) {
            if broken_lines.is_empty() || !broken_lines.contains(&line(one)) {
                found.push(one.clone());
            }
        }
        Self { tree, file, found }
    }

    fn is_sound(&self) -> bool {
        self.found.stop_at(Severity::Error).is_ok()
    }
}

impl Key {
    /// The key of a symbol spelled as in a grammar.
    pub fn read(spelling: &str) -> Option<Key> {
        let scanned = scan::scan(spelling, Quoting::C);
        scanned.found.stop_at(Severity::Error).ok()?;
        let mut tokens =
            scanned.leaves.into_iter().map(|leaf| leaf.token).filter(|token| !token.is_trivia());
        match (tokens.next(), tokens.next()) {
            (Some(Token::Symbol(key)), None) => Some(key),
            _ => None,
        }
    }
}

//! Reads BNF as textbooks print it. They disagree on what needs no quotes, so the file as a whole
//! settles that first. `docs/bnf.md` states the rules.

mod dialect;
mod extract;
mod parse;
mod symbols;
#[cfg(test)]
mod tests;
mod words;

use super::faults::{too_long, too_many_words};
use super::tree::Builder;
use super::{File, Tree};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::source::Span;
use words::Production;

pub fn read(text: &str, diagnostics: &mut Diagnostics) -> (Tree, File) {
    let (leaves, productions) = words::scan(text, diagnostics);
    let root = match past_limit(&productions) {
        None => parse::parse(text, productions, diagnostics),
        Some(fault) => {
            diagnostics.push(fault);
            Builder::new(Span::new(0, text.len())).finish()
        }
    };
    let tree = Tree { leaves, root };
    let file = extract::extract(text, &tree, diagnostics);
    (tree, file)
}

fn past_limit(productions: &[Production]) -> Option<Diagnostic> {
    let words = || productions.iter().flat_map(|one| [&one.left].into_iter().chain(&one.right));
    if let Some(extra) = words().nth(limits::WORDS) {
        return Some(too_many_words(extra.span));
    }
    Some(too_long(words().find(|word| word.text.len() > limits::WORD_BYTES)?.span))
}

//! Skips that take a line's end which the rules wait for.

use super::texts::{self, Texts, shown};
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::problem::Problem;
use crate::grammar::Terminal;
use crate::lexer::dfa::{Dfa, START};
use crate::lexer::{Match, Subject};

const LINE_ENDS: [&[u8]; 3] = [b"\n", b"\r\n", b"\r"];

pub fn check(subject: &Subject, texts: &Texts, diagnostics: &mut Diagnostics) {
    let grammar = subject.grammar;
    // A token that takes letters as well is text, such as the inside of a string.
    let ends_line = |&token: &Terminal| {
        grammar.terminals[token].is_used && !texts.tokens(b"a").any(|other| other == token)
    };
    let mut ends: Vec<(Terminal, Vec<u8>)> = Vec::new();
    for end in LINE_ENDS {
        ends.extend(texts.tokens(end).find(ends_line).map(|token| (token, end.to_vec())));
    }
    if let Some(token) = grammar.terminator() {
        ends.extend(texts.examples(Match::of(token)).map(|end| (token, end)));
    }
    if ends.is_empty() {
        return;
    }
    for (pattern, skip) in texts::written(subject).filter(|it| it.0.matched.is_skip(grammar)) {
        let Some(own) = texts::alone(grammar, pattern) else { continue };
        let skips = |text: &[u8]| {
            texts::run(&own, text).is_some_and(|state| !own.states[state].matches.is_empty())
        };
        let swallowed = ends.iter().find_map(|(token, end)| {
            let mut tries =
                vec![[b" ", &end[..]].concat(), [b"\t", &end[..]].concat(), end.repeat(2)];
            // A comment takes any words before the line's end, where a mark that joins lines does not.
            tries.extend(comment_start(&own).map(|start| [&start, &b" text"[..], end].concat()));
            let is_lost =
                |text: &Vec<u8>| skips(text) && !texts.tokens(text).any(|it| it == *token);
            Some((*token, tries.into_iter().find(is_lost)?))
        });
        let Some((token, text)) = swallowed else { continue };
        let name = &grammar.terminals[token].name;
        let message =
            format!("this skips all of `{}`, so the `{name}` in it is lost", shown(&text));
        diagnostics.push(
            Diagnostic::warning(Problem::SkippedLineEnd, skip.span, message)
                .note("the longest match wins, and two lines then become one")
                .help(format!("leave the text of `{name}` out of the skip, as in `/[ \\t]+/` or `/#[^\\r\\n]*/`")),
        );
    }
}

/// A few marks after which a skip can take a blank and a letter.
fn comment_start(own: &Dfa) -> Option<Vec<u8>> {
    const LONGEST: usize = 4;
    let (mut start, mut state) = (Vec::new(), START);
    while start.len() < LONGEST {
        let mark = (b'!'..=b'~').find(|&byte| own.step(state, byte).is_some())?;
        start.push(mark);
        state = own.step(state, mark)?;
        if own.step(state, b' ').and_then(|after| own.step(after, b't')).is_some() {
            return Some(start);
        }
    }
    None
}

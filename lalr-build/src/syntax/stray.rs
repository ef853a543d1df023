//! The error for a character that has no place in a grammar.

use crate::base::diagnostic::Diagnostic;
use crate::base::problem::Problem;
use crate::base::source::Span;

/// It names the characters that look like another.
pub fn stray(character: char, at: usize) -> Diagnostic {
    let span = Span::new(at, at + character.len_utf8());
    let code = format!("U+{:04X}", u32::from(character));
    let (what, fix) = match character {
        '‘' | '’' | '‚' | '′' => ("typographic quote", "write a plain `'`"),
        '“' | '”' | '„' | '«' | '»' => ("typographic quote", "write a plain `\"`"),
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("no-break space", "write a plain blank"),
        '–' | '—' | '−' => ("typographic dash", "write a plain `-`"),
        '\u{200b}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{2069}'
        | '\u{feff}'
        | '\u{ad}' => ("invisible character", "delete it"),
        '\u{ff01}'..='\u{ff5e}' => ("full-width character", "write its ASCII form"),
        _ if character.is_whitespace() => ("typographic space", "write a plain blank"),
        _ if character.is_control() => ("control character", "delete it"),
        _ => {
            let code = if character.is_ascii() { String::new() } else { format!(" ({code})") };
            let fault = Diagnostic::error(
                Problem::Syntax,
                span,
                format!("unexpected character `{character}`{code}"),
            );
            return fault.help("a literal token stands in quotes, and a comment in `/* */`");
        }
    };
    Diagnostic::error(Problem::Syntax, span, format!("unexpected {what} ({code})")).help(fix)
}

//! The user's Rust as lines, each with its place in the grammar.

use super::Module;
use super::text::printable;
use super::writer::{UserLine, Writer};
use crate::grammar::{Code, Fragment};
use crate::syntax::{Key, Piece};

/// Writes the prologue, the `%code` blocks and the epilogue.
pub fn items(module: &Module, out: &mut Writer) {
    for block in &module.grammar.settings.items {
        let (mut lines, mut text) = (Vec::new(), String::new());
        for piece in &block.pieces {
            match piece {
                Piece::LineEnd(offset) => lines.push(end_line(module, &mut text, *offset)),
                _ => text += piece.text(),
            }
        }
        lines.push(end_line(module, &mut text, block.span.end));
        out.user_lines(lines);
        out.gap();
    }
}

/// A block, with the names of its function's parameters for `$1` and the like. `to_range` is the
/// method that makes a `Range` of a span that the function is given.
pub fn lines(module: &Module, code: &Code, to_range: &str) -> Vec<UserLine> {
    let (mut lines, mut text) = (Vec::new(), String::new());
    for fragment in &code.fragments {
        match fragment {
            Fragment::Text(written) => text += written,
            Fragment::LineEnd(offset) => lines.push(end_line(module, &mut text, *offset)),
            Fragment::Value(position) => text += &format!("__{}", position + 1),
            Fragment::Span(position) => text += &format!("__span{}.{to_range}()", position + 1),
            Fragment::Result => text += "__result",
            Fragment::ResultSpan => text += &format!("__span.{to_range}()"),
            Fragment::Input => text += "__input",
            Fragment::TokenText => text += "__text",
            Fragment::TokenBytes => text += "__bytes",
            Fragment::Rest => text += "__rest",
            Fragment::Accepts(token) => {
                // A token that only an included file declares, and nothing uses, is gone.
                let id = Key::read(token).and_then(|key| module.grammar.spellings.get(&key));
                text += &id.map_or("false".to_owned(), |id| format!("__accepts({})", id.0));
            }
            Fragment::Error => text += "__error",
            Fragment::ErrOk => text += "__recovery.errok()",
            Fragment::ClearIn => text += "__recovery.clearin()",
        }
    }
    lines.push(end_line(module, &mut text, code.span.end - 1));
    lines
}

fn end_line(module: &Module, text: &mut String, offset: usize) -> UserLine {
    line_at(module, std::mem::take(text), offset)
}

/// A line for which rustc is to blame the grammar's line at `offset`.
pub fn line_at(module: &Module, text: String, offset: usize) -> UserLine {
    let source = module.plan.source;
    let name = source.name_of(source.file_at(offset));
    let place = format!("{}:{}", printable(name), source.line(offset));
    UserLine { text, place }
}

//! Tells which language a yacc file's actions are in, by reading it as each.

use super::code::{self, Block, Piece, Quoting, Reference};
use super::{Braces, ElementKind, File, Language, reader};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::base::problem::Problem;

/// How lines of C and Go begin, and none of Rust.
const FOREIGN_LINES: [&str; 10] = [
    "#include",
    "# include",
    "#define",
    "#if",
    "typedef ",
    "int main(",
    "int yylex(",
    "void yyerror(",
    "package ",
    "import (",
];

pub fn read(text: &str, braces: Braces, diagnostics: &mut Diagnostics) -> File {
    let (mut file, found): (File, Diagnostics) = match braces {
        Braces::Rust => as_rust(text),
        Braces::AnyLanguage => as_any(text),
    };
    diagnostics.append(found);
    if braces == Braces::Rust {
        file.settings.language = Language::Rust;
    } else if file.settings.language == Language::Unknown
        && let Some(value) = untyped_value_of_c(&file)
    {
        let message: &str = "no symbol has a type, so the actions are taken for C and not judged";
        let help: &str = "if they are Rust, declare types with `%token <T>` and `%type <T>`";
        diagnostics.push(Diagnostic::warning(Problem::Syntax, value.span, message).help(help));
        file.settings.language = Language::Foreign;
    }
    file
}

fn is_sound(found: &Diagnostics) -> bool {
    found.stop_at(Severity::Error).is_ok()
}

fn as_rust(text: &str) -> (File, Diagnostics) {
    let (file, mut found): (File, Diagnostics) = reader::read(text, Quoting::Rust);
    if !is_sound(&found)
        && file.settings.language != Language::Rust
        && is_sound(&reader::read(text, Quoting::C).1)
    {
        let message: &str = "the code in braces reads as C or Go, but a parser needs Rust";
        found.push(Diagnostic::new(Problem::Syntax, Severity::Error, message));
    }
    (file, found)
}

fn as_any(text: &str) -> (File, Diagnostics) {
    let (file, found): (File, Diagnostics) = reader::read(text, Quoting::Rust);
    let is_rust: bool = file.settings.language == Language::Rust;
    if is_sound(&found) && (is_rust || !code::has_doubtful_comment(text)) {
        return (file, found);
    }
    let (mut as_c, found_in_c): (File, Diagnostics) = reader::read(text, Quoting::C);
    let is_c: bool = if is_sound(&found) {
        // As Rust, C's `/* a/*.c */` goes on to the next `*/`, and takes rules with it.
        is_sound(&found_in_c) && element_counts(&as_c) != element_counts(&file)
    } else {
        is_sound(&found_in_c) || found_in_c.len() < found.len()
    };
    as_c.settings.language = Language::Foreign;
    if is_c { (as_c, found_in_c) } else { (file, found) }
}

fn element_counts(file: &File) -> Vec<usize> {
    file.alternatives().iter().map(|alternative| alternative.elements.len()).collect()
}

pub fn has_foreign_line(block: &Block) -> bool {
    let is_foreign = |line: &str| FOREIGN_LINES.iter().any(|sign| line.starts_with(sign));
    block.text().lines().any(|line| is_foreign(line.trim_start()))
}

/// The first use of a value, if no symbol has a type and no action ends in an expression. In C,
/// such values are `int`s.
fn untyped_value_of_c(file: &File) -> Option<&Reference> {
    let has_types: bool = file.settings.action_type.is_some()
        || file.rules.iter().any(|group| group.ty.is_some())
        || file.declared().iter().any(|(_, entry)| entry.ty.is_some());
    let mut first: Option<&Reference> = None;
    for alternative in file.alternatives() {
        for element in &alternative.elements {
            let ElementKind::Action { ty, block, .. } = &element.kind else { continue };
            if has_types || ty.is_some() || !may_end_in_statement(&block.text()) {
                return None;
            }
            for piece in &block.pieces {
                if let Piece::Reference(reference @ Reference { is_span: false, .. }) = piece {
                    first = first.or(Some(reference));
                }
            }
        }
    }
    first
}

fn may_end_in_statement(code: &str) -> bool {
    let last_line: &str = code.trim_end().lines().last().unwrap_or(";");
    last_line.ends_with([';', '}']) || last_line.ends_with("*/") || last_line.contains("//")
}

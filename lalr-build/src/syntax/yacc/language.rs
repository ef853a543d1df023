//! Tells which language a yacc file's actions are in, by reading it as each.

use super::Reading;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::base::problem::Problem;
use crate::base::source::Source;
use crate::syntax::code::{self, Quoting};
use crate::syntax::{
    Block, Braces, ElementKind, File, Language, Leaf, Piece, Reference, Sigil, Token, Tree,
};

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

pub fn read(source: &Source, braces: Braces, diagnostics: &mut Diagnostics) -> (Tree, File) {
    let Reading { tree, mut file, found } = match braces {
        Braces::Rust => as_rust(source),
        Braces::AnyLanguage => as_any(source),
    };
    diagnostics.append(found);
    if braces == Braces::Rust {
        file.language = Language::Rust;
    } else if file.language == Language::Unknown
        && let Some(value) = untyped_value_of_c(&file)
    {
        let message = "no symbol has a type, so the actions are taken for C and not judged";
        let help = "if they are Rust, declare types with `%token <T>` and `%type <T>`";
        diagnostics.push(Diagnostic::warning(Problem::ForeignCode, value.span, message).help(help));
        file.language = Language::Foreign;
    }
    (tree, file)
}

fn as_rust(source: &Source) -> Reading {
    let mut rust = Reading::new(source, Quoting::Rust);
    if !rust.is_sound()
        && rust.file.language != Language::Rust
        && Reading::new(source, Quoting::C).is_sound()
    {
        let message = "the code in braces reads as C or Go, but a parser needs Rust";
        rust.found.push(Diagnostic::new(Problem::ForeignCode, Severity::Error, message));
    }
    rust
}

fn as_any(source: &Source) -> Reading {
    let rust = Reading::new(source, Quoting::Rust);
    if rust.is_sound()
        && (rust.file.language == Language::Rust || !code::has_ambiguous_comment(&source.text))
    {
        return rust;
    }
    let mut c = Reading::new(source, Quoting::C);
    let is_c = if rust.is_sound() {
        // As Rust, C's `/* a/*.c */` goes on to the next `*/`, and takes rules with it.
        c.is_sound() && element_counts(&c.file) != element_counts(&rust.file)
    } else {
        // As C, Rust's `'static` is one fault that hides all the others.
        let is_cut_short =
            matches!(c.tree.leaves.last(), Some(Leaf { token: Token::Unreadable, .. }));
        c.is_sound() || !is_cut_short && c.found.len() < rust.found.len()
    };
    c.file.language = Language::Foreign;
    if is_c { c } else { rust }
}

fn element_counts(file: &File) -> Vec<usize> {
    file.alternatives().map(|alternative| alternative.elements.len()).collect()
}

pub fn has_foreign_line(block: &Block) -> bool {
    let is_foreign = |line: &str| FOREIGN_LINES.iter().any(|sign| line.starts_with(sign));
    block.text().lines().any(|line| is_foreign(line.trim_start()))
}

/// The first use of a value, if no symbol has a type and no action ends in an expression. In C,
/// such values are `int`s.
fn untyped_value_of_c(file: &File) -> Option<&Reference> {
    let has_types = file.action_type().is_some()
        || file.rules.iter().any(|group| group.ty.is_some())
        || file.declared().any(|(_, entry)| entry.ty.is_some());
    let mut first: Option<&Reference> = None;
    for alternative in file.alternatives() {
        for element in &alternative.elements {
            let ElementKind::Action { ty, block, .. } = &element.kind else { continue };
            if has_types || ty.is_some() || !may_end_in_statement(&block.text()) {
                return None;
            }
            for piece in &block.pieces {
                if let Piece::Reference(
                    reference @ Reference { sigil: Sigil::Value | Sigil::Cast, .. },
                ) = piece
                {
                    first = first.or(Some(reference));
                }
            }
        }
    }
    first
}

fn may_end_in_statement(code: &str) -> bool {
    let last_line = code.trim_end().lines().last().unwrap_or(";");
    last_line.ends_with([';', '}']) || last_line.ends_with("*/") || last_line.contains("//")
}

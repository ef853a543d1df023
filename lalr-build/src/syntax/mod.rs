//! Reads a grammar file into a tree that says what was written and where. Names are not resolved.

mod bnf;
mod code;
mod cursor;
mod declarations;
mod define;
mod directives;
mod language;
mod parameters;
mod reader;
mod rules;
mod stray;
#[cfg(test)]
mod tests;
mod tokens;

pub use code::{Block, Piece, Reference, Target};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Reported, Severity};
use crate::base::limits;
use crate::base::options::Options;
use crate::base::problem::Problem;
use crate::base::source::{Source, Span, Spanned};

/// The tokens that yacc declares itself.
pub const PREDEFINED: [&str; 4] = ["error", "YYerror", "YYEOF", "YYUNDEF"];

/// What the caller needs of the text in braces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Braces {
    Rust,
    /// Rust if it reads as Rust, and otherwise C, C++ or Go.
    AnyLanguage,
}

/// Reads `source`, as BNF if its name ends in `.bnf`. After a fault it goes on, so that one run
/// reports them all.
pub fn read(
    source: &Source,
    braces: Braces,
    diagnostics: &mut Diagnostics,
) -> Result<File, Reported> {
    if source.text.len() > limits::FILE_BYTES {
        let message = format!("the file is larger than the limit of {} bytes", limits::FILE_BYTES);
        return Err(diagnostics.fail(Diagnostic::new(Problem::Syntax, Severity::Error, message)));
    }
    let ending: Option<(&str, &str)> = source.name.rsplit_once('.');
    let file: File = if ending.is_some_and(|(_, ending)| ending.eq_ignore_ascii_case("bnf")) {
        bnf::read(&source.text, diagnostics)
    } else {
        language::read(&source.text, braces, diagnostics)
    };
    diagnostics.stop_at(Severity::Error)?;
    Ok(file)
}

/// Whether `word` is one of `words`, which have blanks between them.
fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

#[derive(Clone, Debug, Default)]
pub struct File {
    pub declarations: Vec<Declaration>,
    pub rules: Vec<RuleGroup>,
    pub settings: Settings,
    pub on_error: Option<Block>,
}

impl File {
    pub fn alternatives(&self) -> Vec<&Alternative> {
        let mut all: Vec<&Alternative> = Vec::new();
        for group in &self.rules {
            for alternative in &group.alternatives {
                all.push(alternative);
            }
        }
        all
    }

    /// Each symbol of each declaration.
    pub fn declared(&self) -> Vec<(DeclarationKind, &Declared)> {
        let mut all: Vec<(DeclarationKind, &Declared)> = Vec::new();
        for list in &self.declarations {
            for entry in &list.symbols {
                all.push((list.kind, entry));
            }
        }
        all
    }
}

/// What the directives say of the grammar as a whole.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub options: Options,
    pub language: Language,
    /// The directive, such as `%union`, by which `<tags>` name C members and not Rust types.
    pub foreign_tags: Option<Span>,
    /// The prologue, `%code` blocks and the epilogue.
    pub items: Vec<Block>,
    pub error_type: Option<Spanned<String>>,
    pub list_type: Option<Spanned<String>>,
    /// The type of every nonterminal that has no other: grmtools' `%actiontype`.
    pub action_type: Option<Spanned<String>>,
    pub parameters: Vec<Parameter>,
    pub expect: Expect,
    pub skips: Vec<Spanned<String>>,
    pub token_buffer: Option<Spanned<usize>>,
    /// The file is BNF, and so spells EBNF as `{ x }` and `[ x ]`.
    pub is_bnf: bool,
    pub case_insensitive: bool,
    pub simple_errors: bool,
    pub no_default_precedence: bool,
    /// Only states that read no token have a default reduction.
    pub few_default_reductions: bool,
}

/// What the file gives away about the language of its actions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    Unknown,
    Rust,
    Foreign,
}

#[derive(Clone, Debug, Default)]
pub struct Expect {
    pub shift_reduce: Option<Spanned<usize>>,
    pub reduce_reduce: Option<Spanned<usize>>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    pub ty: String,
}

/// What makes two spellings one symbol: `'A'` and `'\x41'` have the same key.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Name(String),
    Character(Vec<u8>),
    String(Vec<u8>),
}

impl Key {
    /// The key of a symbol spelled as in a grammar.
    pub fn read(spelling: &str) -> Option<Key> {
        let mut tokens = tokens::Tokens::new(spelling, code::Quoting::C);
        let (first, second) = (tokens.next().value, tokens.next().value);
        tokens.diagnostics.stop_at(Severity::Error).ok()?;
        match (first, second) {
            (tokens::Token::Symbol(key), tokens::Token::End) => Some(key),
            _ => None,
        }
    }
}

/// One place where a symbol is named.
#[derive(Clone, Debug)]
pub struct Mention {
    pub key: Key,
    pub spelling: String,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// `%precedence`: a tie stays a conflict.
    Unspecified,
}

/// A directive with a list of symbols.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub kind: DeclarationKind,
    pub symbols: Vec<Declared>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeclarationKind {
    Token,
    Nonterminal,
    Type,
    Precedence(Associativity),
    Start,
    Reserved,
    ShortForms,
    CatchAll,
    Immediate,
    Sync,
    Terminator,
}

#[derive(Clone, Debug)]
pub struct Declared {
    pub symbol: Mention,
    pub ty: Option<Spanned<String>>,
    /// The token has the number 0.
    pub is_end: bool,
    pub alias: Option<Mention>,
    pub pattern: Option<Spanned<String>>,
    pub action: Option<Block>,
}

/// `name : … | … ;`
#[derive(Clone, Debug)]
pub struct RuleGroup {
    pub left: Mention,
    pub label: Option<String>,
    pub ty: Option<Spanned<String>>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub elements: Vec<Element>,
    pub precedence: Option<Mention>,
    pub expect: Expect,
    /// Without the final action.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Element {
    pub kind: ElementKind,
    /// The name in `[brackets]`.
    pub label: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ElementKind {
    Symbol(Mention),
    Action {
        ty: Option<Spanned<String>>,
        block: Block,
        /// That of a mid-rule action's own rule.
        expect: Expect,
    },
    /// `%raw(count) { piece }`
    Raw {
        count: Block,
        piece: Block,
    },
    Group(Vec<Vec<Element>>),
    Optional(Box<Element>),
    List {
        item: Box<Element>,
        separator: Option<Box<Element>>,
        at_least_one: bool,
    },
}

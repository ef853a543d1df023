//! What the directives say of the grammar as a whole.

use super::{Generics, RustType};
use crate::base::options::Options;
use crate::base::source::{Span, Spanned};
use crate::syntax::{self, Block, Expect, Language};

#[derive(Clone, Debug)]
pub struct Settings {
    pub options: Options,
    pub language: Language,
    /// The directive, such as `%union`, by which `<tags>` name C members and not Rust types.
    pub foreign_tags: Option<Span>,
    /// The prologue, `%code` blocks and the epilogue.
    pub items: Vec<Block>,
    /// All that a type may mention.
    pub generics: Generics,
    pub error_type: Option<Spanned<RustType>>,
    pub list_type: Option<Spanned<RustType>>,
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

/// A `%parse-param`.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    pub ty: RustType,
}

pub fn rust_type(written: &Spanned<String>) -> Spanned<RustType> {
    Spanned { value: RustType::new(&written.value), span: written.span }
}

impl Settings {
    pub fn new(read: syntax::Settings) -> Self {
        let parameter =
            |read: syntax::Parameter| Parameter { name: read.name, ty: RustType::new(&read.ty) };
        Self {
            options: read.options,
            language: read.language,
            foreign_tags: read.foreign_tags,
            items: read.items,
            generics: Generics::input(),
            error_type: read.error_type.as_ref().map(rust_type),
            list_type: read.list_type.as_ref().map(rust_type),
            parameters: read.parameters.into_iter().map(parameter).collect(),
            expect: read.expect,
            skips: read.skips,
            token_buffer: read.token_buffer,
            is_bnf: read.is_bnf,
            case_insensitive: read.case_insensitive,
            simple_errors: read.simple_errors,
            no_default_precedence: read.no_default_precedence,
            few_default_reductions: read.few_default_reductions,
        }
    }
}

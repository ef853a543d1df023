//! A block of code, cut where the generator has to write something else.

use crate::base::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Block {
    /// With the brackets.
    pub span: Span,
    /// What stands between the brackets.
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Debug)]
pub enum Piece {
    Text(String),
    /// The end of a line outside any string or comment, and its offset. A comment can go here.
    LineEnd(usize),
    Reference(Reference),
    ErrOk(Span),
    ClearIn(Span),
}

/// `$…` or `@…`.
#[derive(Clone, Debug)]
pub struct Reference {
    pub sigil: Sigil,
    pub target: Target,
    pub spelling: String,
    pub span: Span,
}

/// What a reference begins with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sigil {
    /// `$`
    Value,
    /// `$<tag>`
    Cast,
    /// `@`
    Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Result,
    Position(i64),
    Name(String),
}

impl Block {
    /// The text as it was written.
    pub fn text(&self) -> String {
        self.pieces.iter().map(Piece::text).collect()
    }

    /// Without the first `length` bytes of its text.
    pub fn after(&self, mut length: usize) -> Block {
        let mut pieces = Vec::new();
        for piece in &self.pieces {
            match piece.text().get(length..) {
                _ if length == 0 => pieces.push(piece.clone()),
                Some(rest) => pieces.push(Piece::Text(rest.to_owned())),
                None => {}
            }
            length = length.saturating_sub(piece.text().len());
        }
        Block { span: self.span, pieces }
    }
}

impl Piece {
    pub fn text(&self) -> &str {
        match self {
            Piece::Text(text) => text,
            Piece::LineEnd(_) => "\n",
            Piece::Reference(reference) => &reference.spelling,
            Piece::ErrOk(_) => "yyerrok",
            Piece::ClearIn(_) => "yyclearin",
        }
    }
}

//! Tells the pieces of a file apart, for their colours.

use super::Index;
use crate::base::source::{FileId, Span};
use crate::syntax::{Leaf, Piece, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Nonterminal,
    Token,
    Literal,
    Parameter,
    /// A `[label]`, or `$1` and its like.
    Value,
    Part,
    Pattern,
    Directive,
    Type,
    Number,
    Mark,
    Comment,
}

impl Index<'_> {
    /// In order and apart. Code has no class, but for its references.
    pub fn highlights(&self, file: FileId) -> Vec<(Span, Class)> {
        let mut found = Vec::new();
        for Leaf { token, span } in self.leaves_of(file) {
            let class = match token {
                Token::Braces(block) | Token::Raw(block) => {
                    if let Token::Raw(_) = token {
                        let name = Span::new(span.start, span.start + "%raw".len());
                        found.push((name, Class::Directive));
                    }
                    found.extend(block.pieces.iter().filter_map(|piece| match piece {
                        Piece::Reference(reference) => Some((reference.span, Class::Value)),
                        _ => None,
                    }));
                    continue;
                }
                Token::Epilogue(_) => {
                    found.push((Span::new(span.start, span.start + "%%".len()), Class::Directive));
                    continue;
                }
                Token::Symbol(_) | Token::Word(_) => {
                    let name = self.at(span.start).filter(|name| name.span == *span);
                    name.and_then(|name| self.class(&name.name))
                }
                Token::Directive(_) | Token::Mark("%%") => Some(Class::Directive),
                Token::Mark(_) => Some(Class::Mark),
                Token::Comment => Some(Class::Comment),
                Token::Number(_) | Token::LineNumber => Some(Class::Number),
                Token::Tag(_) | Token::Arrow(_) => Some(Class::Type),
                Token::Label(_) => Some(Class::Value),
                Token::Pattern(_) => Some(Class::Pattern),
                _ => None,
            };
            found.extend(class.map(|class| (*span, class)));
        }
        found
    }
}

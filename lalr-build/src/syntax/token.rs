//! What a leaf of the tree can be.

use super::{Block, Key};

#[derive(Clone, Debug)]
pub enum Token {
    Blank,
    Comment,
    /// Yacc takes it for a blank. Between parameters or arguments, it is a mark.
    Comma,
    /// The number in front of a rule of BNF.
    LineNumber,
    /// Text that has a fault, or that a fault has kept from being read.
    Unreadable,
    Symbol(Key),
    /// Without the `%`, and with `-` for `_`.
    Directive(String),
    Number(usize),
    /// `<type>`
    Tag(String),
    /// `-> Type`, with the colon after it.
    Arrow(String),
    /// `[name]`
    Label(String),
    /// `/pattern/`
    Pattern(String),
    Braces(Block),
    /// `%{ … %}`
    Prologue(Block),
    /// `%raw( … )`
    Raw(Block),
    /// The second `%%` and all after it.
    Epilogue(Block),
    Mark(&'static str),
    /// A word of BNF. What it means depends on the whole file.
    Word(WordKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WordKind {
    /// `<name>`
    Angled,
    /// Letters and digits.
    Plain,
    Quoted,
    /// Punctuation.
    Mark,
}

impl Token {
    /// Whether the parser passes over it.
    pub fn is_trivia(&self) -> bool {
        matches!(
            self,
            Self::Blank | Self::Comment | Self::Comma | Self::LineNumber | Self::Unreadable
        )
    }
}

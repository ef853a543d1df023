//! The user's Rust, with its references resolved.

use crate::base::source::Span;

/// A block of the user's Rust.
#[derive(Clone, Debug, Default)]
pub struct Code {
    pub span: Span,
    pub fragments: Vec<Fragment>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fragment {
    Text(String),
    /// The end of a line, and its offset. A comment can go here.
    LineEnd(usize),
    /// `$$`
    Result,
    /// `@$`
    ResultSpan,
    /// `$1` is `Value(0)`.
    Value(usize),
    /// `@1` is `Span(0)`.
    Span(usize),
    /// `$input`
    Input,
    /// `$text`
    TokenText,
    /// `$bytes`
    TokenBytes,
    /// `$error`
    Error,
    ErrOk,
    ClearIn,
}

impl Code {
    pub fn uses(&self, fragment: &Fragment) -> bool {
        self.fragments.contains(fragment)
    }

    /// The positions of the symbols whose values it uses.
    pub fn values(&self) -> impl Iterator<Item = usize> {
        self.fragments.iter().filter_map(|fragment| match fragment {
            Fragment::Value(position) => Some(*position),
            _ => None,
        })
    }

    /// Whether the code may use the variable `name`. A string counts, as `format!("{name}")` uses it.
    pub fn mentions(&self, name: &str) -> bool {
        let is_apart = |c: char| !c.is_alphanumeric() && c != '_';
        self.fragments.iter().any(|fragment| {
            matches!(fragment, Fragment::Text(text) if text.split(is_apart).any(|word| word == name))
        })
    }
}

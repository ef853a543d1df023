//! The error that callers see.

use std::fmt;
use std::path::Path;

/// Why no parser was generated. It displays as the diagnostics do in a terminal, and so does its
/// `Debug`, which is what a `main` that returns it prints.
pub struct Error {
    text: String,
}

/// The result of generating a parser.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(text: String) -> Self {
        Self { text }
    }

    /// `doing` is a verb, such as `read`.
    pub(crate) fn io(doing: &str, path: &Path, cause: &std::io::Error) -> Self {
        Self::new(format!("error: cannot {doing} `{}`: {cause}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}

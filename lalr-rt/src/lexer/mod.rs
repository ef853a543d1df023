//! The built-in lexer: its tables, and the choice of a token by what the parser can take.
//!
//! 1. The candidates are the tokens that the parser could shift next, and the skips.
//! 2. The longest match wins; then a literal, then the earlier pattern; a skip loses a tie.
//! 3. A word does not match where a pattern matches it and goes on into more of a word.
//! 4. When no candidate matches, all tokens compete, to name the one in the error.
//! 5. A `%terminator` is skipped only before the first token or where the input could end. So a
//!    line's end in the middle of a command is an error.

mod breakage;
mod candidates;
mod scan;
mod tables;
mod token;

pub(crate) use breakage::Breakage;
pub(crate) use candidates::Candidates;
pub use candidates::{Found, Rank};
pub(crate) use scan::Scan;
pub use tables::{LexerTables, flags};
pub use token::{Lexer, past};

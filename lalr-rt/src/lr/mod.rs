//! LR parsing: the tables, and the recogniser that runs them.

mod stack;
mod table;

pub use stack::{Lr, LrStack, Mark};
pub use table::{Compact, Displaced, Kind, Linear, Numbering, Plain, Rows, Step, Table};

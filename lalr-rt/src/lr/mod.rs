//! LR parsing: the tables, the driver, and recovery from errors.

mod driver;
mod machine;
mod table;

pub use driver::{Lr, Mark, Stack};
pub use machine::{Machine, Recovering};
pub use table::{Compact, Displaced, Kind, Linear, Numbering, Plain, Rows, Step, Table};

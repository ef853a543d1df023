//! LL(1) parsing: the predictive table, and the recogniser that runs it.

mod stack;
mod table;

pub use stack::{Ll, LlStack, Move};
pub use table::{Goal, Instruction, Position, Predict, Predictive};

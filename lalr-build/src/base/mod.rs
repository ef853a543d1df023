//! What every stage uses, and what knows nothing of grammars.

pub mod bitset;
pub mod diagnostic;
pub mod digraph;
pub mod index;
pub mod limits;
pub mod options;
pub mod problem;
pub mod sorted;
pub mod source;

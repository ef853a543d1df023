//! A sort, and a map and a set in sorted vectors.
//!
//! Every user compiles this crate, and rustc compiles generic code anew for each type and closure.
//! `sort` and `BTreeMap` are the parts of `std` for which that costs most.

mod map;
mod set;
mod sort;
#[cfg(test)]
mod tests;

pub use map::SortedMap;
pub use set::SortedSet;
pub use sort::Sort;

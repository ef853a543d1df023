//! Stand-ins for the parts of `std` that cost most to compile.
//!
//! Every user compiles this crate, and rustc compiles generic code anew for each type and closure.
//! With `sort`, `BTreeMap` and `collect`, that is several times the generator's own code.

mod collect;
mod map;
mod set;
mod sort;
#[cfg(test)]
mod tests;

pub use collect::CollectVec;
pub use map::SortedMap;
pub use set::SortedSet;
pub use sort::LeanSort;

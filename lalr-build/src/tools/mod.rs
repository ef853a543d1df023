//! What `cargo lalr` does with a plan. A build script compiles none of it.

pub mod nameless;
pub mod predictive;
#[cfg(feature = "cli")]
pub mod report;
#[cfg(feature = "cli")]
pub mod run;

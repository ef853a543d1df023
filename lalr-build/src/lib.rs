//! A parser generator for build scripts. It reads a yacc grammar with Rust actions, and writes a
//! parser that needs no heap and cannot panic. [`lalr-rt`](https://docs.rs/lalr-rt) runs it.
//!
//! ```no_run
//! // build.rs
//! fn main() -> lalr_build::Result<()> {
//!     lalr_build::compile("expr.y")
//! }
//! ```
//!
//! The crate then declares the module with `lalr_rt::include_parser!(pub mod expr)`.
//!
//! With the `cli` feature, this package also has the `cargo lalr` command.
#![allow(clippy::needless_doctest_main)]
// Reports and explanations read parts of the stages' results that a build script does not.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod analysis;
mod automaton;
mod bitset;
mod budget;
mod build_script;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod diagnostic;
mod digraph;
mod emit;
mod error;
mod explain;
mod files;
#[cfg(fuzzing)]
pub mod fuzzing;
mod grammar;
mod index;
mod lean;
mod lexer;
mod limits;
mod manifest;
#[cfg(any(test, feature = "cli"))]
mod nameless;
mod options;
mod pack;
mod package;
mod pipeline;
#[cfg(test)]
mod properties;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod run;
mod source;
mod syntax;
mod table;
#[cfg(test)]
mod testing;
mod toml;
mod topdown;

pub use build_script::{Config, compile};
pub use error::{Error, Result};
pub use options::{Algorithm, Layout, Stack};

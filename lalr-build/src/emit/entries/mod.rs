//! The public functions and types.

mod engine;
mod resumable;
mod signatures;

pub use signatures::Signatures;

use super::writer::Writer;

/// The module's public items.
#[derive(Default)]
pub struct Entries {
    /// Their paths from `__parser`.
    pub names: Vec<String>,
    /// For `__parser`.
    pub functions: Writer,
    /// For `__parser::__types`.
    pub types: Writer,
}

impl Entries {
    /// With the types that every method has.
    pub fn new() -> Self {
        Self {
            names: ["Error", "Token", "Tokens"].map(|name| format!("__types::{name}")).to_vec(),
            ..Self::default()
        }
    }
}

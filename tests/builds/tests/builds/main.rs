//! Tests of the generator as a build script runs it: unoptimised, in a process of its own.

mod cargo;
mod diagnostics;
mod editors;
mod files;
mod includes;
mod limits;
mod package;

//! One value that says all about the parser, whatever its method.

pub mod budget;

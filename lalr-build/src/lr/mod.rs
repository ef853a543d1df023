//! Bottom-up parsers: the automaton, its table with the conflicts resolved, and the packed arrays.

pub mod automaton;
pub mod pack;
pub mod table;

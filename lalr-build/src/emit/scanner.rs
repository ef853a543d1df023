//! The `fast` layout's lexer, compiled to code, for tokens whose matches do not overlap.
//!
//! Each state is written out inside the one before it, and a transition back continues that
//! state's loop. So every jump is direct, and a state with two ways in stands twice.

use lalr_rt::__private::flags;

use super::branches::indented;
use super::text::{line, rows};
use crate::lean::{CollectVec, SortedMap};
use crate::lexer::Tables;

/// With more states written out, or more within one another, the tables serve.
const MOST_STATES: usize = 200;
const DEEPEST: usize = 24;

/// The method `token` for `impl Lexer`. The statics that it needs go to `items`.
pub fn as_code(tables: &Tables, items: &mut String) -> Option<String> {
    if tables.all_flags & (flags::ASK | flags::WORD | flags::IMMEDIATE) != 0 {
        return None;
    }
    let mut writer =
        Writer { tables, path: Vec::new(), states_left: MOST_STATES, loops: SortedMap::new() };
    let body = writer.state(0)?;
    for (state, stays) in writer.loops {
        line!(items, "\nstatic __LEXER_STAYS_{state}: [::core::primitive::u8; 256] = [");
        rows(items, &stays);
        line!(items, "];");
    }
    let signature = "fn token(&self, __input: &[::core::primitive::u8], mut __at: ::core::primitive::usize, _: impl ::core::ops::Fn(__rt::Terminal) -> ::core::primitive::bool) -> __rt::Found";
    let body = indented(&format!("let mut __found = __rt::Found::NOTHING;\n{body}"));
    Some(indented(&format!("#[inline(always)]\n{signature} {{\n{body}}}")))
}

struct Writer<'a> {
    tables: &'a Tables,
    /// The states whose loops are open.
    path: Vec<usize>,
    states_left: usize,
    /// For each state that leads to itself, 1 for the bytes by which it does.
    loops: SortedMap<usize, Vec<u8>>,
}

impl Writer<'_> {
    fn state(&mut self, state: usize) -> Option<String> {
        if self.path.contains(&state) {
            return Some(format!("continue 'state_{state};\n"));
        }
        self.states_left = self.states_left.checked_sub(1).filter(|_| self.path.len() < DEEPEST)?;
        let mut bytes_to: SortedMap<usize, Vec<u8>> = SortedMap::new();
        for byte in 0..=u8::MAX {
            self.tables
                .next(state, byte)
                .into_iter()
                .for_each(|next| bytes_to.or_default(next).push(byte));
        }
        let mut out = String::new();
        if let Some(stays) = bytes_to.remove(&state) {
            self.loops.insert(
                state,
                (0..=u8::MAX).map(|byte| stays.contains(&byte).into()).collect_vec(),
            );
            line!(out, "__at = __rt::past(&__LEXER_STAYS_{state}, __input, __at);");
        }
        if let Some(winner) = self.tables.winner(state) {
            line!(
                out,
                "__found = __rt::Found::new(__rt::Terminal({winner}), __rt::Rank::Candidate, __at);"
            );
        }
        if bytes_to.is_empty() {
            return Some(out + "return __found;\n");
        }
        self.path.push(state);
        let mut arms = String::new();
        for (next, bytes) in bytes_to {
            line!(
                arms,
                "Some({}) => {{\n    __at = __at.wrapping_add(1);\n{}}}",
                pattern(&bytes),
                indented(&self.state(next)?)
            );
        }
        self.path.pop();
        line!(out, "match __input.get(__at) {{\n{}}}", indented(&(arms + "_ => return __found,")));
        Some(format!("'state_{state}: loop {{\n{}}}\n", indented(&out)))
    }
}

fn pattern(bytes: &[u8]) -> String {
    let runs = bytes.chunk_by(|&byte, &next| byte + 1 == next).map(|run| match run {
        [first, .., last] => format!("{first:#04x}..={last:#04x}"),
        _ => format!("{:#04x}", run[0]),
    });
    runs.collect_vec().join(" | ")
}

//! The `fast` layout's lexer, compiled to code, for tokens whose matches do not overlap.
//!
//! Each state is written out inside the one before it, and a transition back continues that
//! state's loop. So every jump is direct, and a state with two ways in stands twice.

use lalr_rt::__private::flags;

use super::branches::indented;
use super::text::{line, rows};
use crate::lexer::Tables;

/// With more states written out, or more within one another, the tables serve.
const MOST_STATES: usize = 200;
const DEEPEST: usize = 24;

/// The method `token` for `impl Lexer`. The statics that it needs go to `items`.
pub fn as_code(tables: &Tables, items: &mut String) -> Option<String> {
    if tables.all_flags & flags::CONTEXTUAL != 0 || tables.states > MOST_STATES {
        return None;
    }
    let mut writer = Writer { tables, path: Vec::new(), states_left: MOST_STATES };
    let body = writer.state(0)?;
    for state in 0..tables.states {
        let stays: Vec<u8> =
            (0..=u8::MAX).map(|byte| (tables.next(state, byte) == Some(state)).into()).collect();
        if !stays.contains(&1) {
            continue;
        }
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
}

impl Writer<'_> {
    fn state(&mut self, state: usize) -> Option<String> {
        if self.path.contains(&state) {
            return Some(format!("continue 'state_{state};\n"));
        }
        self.states_left = self.states_left.checked_sub(1).filter(|_| self.path.len() < DEEPEST)?;
        let mut bytes_to: Vec<Vec<u8>> = vec![Vec::new(); self.tables.states];
        for byte in 0..=u8::MAX {
            if let Some(next) = self.tables.next(state, byte) {
                bytes_to[next].push(byte);
            }
        }
        let mut out = String::new();
        if !std::mem::take(&mut bytes_to[state]).is_empty() {
            line!(out, "__at = __rt::past(&__LEXER_STAYS_{state}, __input, __at);");
        }
        if let Some(winner) = self.tables.winner(state) {
            line!(
                out,
                "__found = __rt::Found::new(__rt::Terminal({winner}), __rt::Rank::Candidate, __at);"
            );
        }
        if bytes_to.iter().all(Vec::is_empty) {
            return Some(out + "return __found;\n");
        }
        self.path.push(state);
        let mut arms = String::new();
        for (next, bytes) in bytes_to.iter().enumerate().filter(|(_, bytes)| !bytes.is_empty()) {
            line!(
                arms,
                "Some({}) => {{\n    __at = __at.wrapping_add(1);\n{}}}",
                pattern(bytes),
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
    runs.collect::<Vec<_>>().join(" | ")
}

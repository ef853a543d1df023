//! The `fast` layout's lexer, compiled to code, for tokens whose matches do not overlap.
//!
//! Each state is written out inside the one before it, and a transition back continues that
//! state's loop. So every jump is direct, and a state with two ways in stands twice.

use lalr_rt::__private::flags;

use super::writer::{Signature, Writer};
use crate::lexer::Tables;

/// With more states written out, or more within one another, the tables serve.
const MOST_STATES: usize = 200;
const DEEPEST: usize = 24;

/// The method `token` for `impl Lexer`. The statics that it needs go to `items`.
pub fn as_code(tables: &Tables, items: &mut Writer) -> Option<Writer> {
    if tables.all_flags & flags::CONTEXTUAL != 0 || tables.states > MOST_STATES {
        return None;
    }
    let mut scanner = Scanner { tables, path: Vec::new(), states_left: MOST_STATES };
    let mut body = Writer::of("let mut __found = __rt::Found::NOTHING;");
    scanner.state(0, &mut body)?;
    for state in 0..tables.states {
        let stays: Vec<u8> =
            (0..=u8::MAX).map(|byte| (tables.next(state, byte) == Some(state)).into()).collect();
        if !stays.contains(&1) {
            continue;
        }
        items.array(&format!("static __LEXER_STAYS_{state}: [u8; 256] = "), &stays, ";");
    }
    let signature = Signature::new("fn token")
        .parameter("&self")
        .parameter("__input: &[u8]")
        .parameter("mut __at: usize")
        .parameter("_: impl ::core::ops::Fn(__rt::Terminal) -> bool")
        .returns("__rt::Found");
    let mut out = Writer::default();
    out.attribute("inline(always)");
    out.function(signature, |out| out.append(body));
    Some(out)
}

struct Scanner<'a> {
    tables: &'a Tables,
    /// The states whose loops are open.
    path: Vec<usize>,
    states_left: usize,
}

impl Scanner<'_> {
    fn state(&mut self, state: usize, out: &mut Writer) -> Option<()> {
        if self.path.contains(&state) {
            out.line(format!("continue 'state_{state};"));
            return Some(());
        }
        self.states_left = self.states_left.checked_sub(1).filter(|_| self.path.len() < DEEPEST)?;
        let mut bytes_to: Vec<Vec<u8>> = vec![Vec::new(); self.tables.states];
        for byte in 0..=u8::MAX {
            if let Some(next) = self.tables.next(state, byte) {
                bytes_to[next].push(byte);
            }
        }
        let mut start = Writer::default();
        if !std::mem::take(&mut bytes_to[state]).is_empty() {
            start.line(format!("__at = __rt::past(&__LEXER_STAYS_{state}, __input, __at);"));
        }
        if let Some(winner) = self.tables.winner(state) {
            start.line(format!(
                "__found = __rt::Found::new(__rt::Terminal({winner}), __rt::Rank::Candidate, __at);"
            ));
        }
        if bytes_to.iter().all(Vec::is_empty) {
            out.append(start);
            out.line("return __found;");
            return Some(());
        }
        self.path.push(state);
        out.block(&format!("'state_{state}: loop"), |out| {
            out.append(start);
            out.block("match __input.get(__at)", |out| self.arms(&bytes_to, out))
        })?;
        self.path.pop();
        Some(())
    }

    fn arms(&mut self, bytes_to: &[Vec<u8>], out: &mut Writer) -> Option<()> {
        for (next, bytes) in bytes_to.iter().enumerate().filter(|(_, bytes)| !bytes.is_empty()) {
            out.block(&format!("Some({}) =>", pattern(bytes)), |out| {
                out.line("__at = __at.wrapping_add(1);");
                self.state(next, out)
            })?;
        }
        out.line("_ => return __found,");
        Some(())
    }
}

fn pattern(bytes: &[u8]) -> String {
    let runs = bytes.chunk_by(|&byte, &next| byte + 1 == next).map(|run| match run {
        [first, .., last] => format!("{first:#04x}..={last:#04x}"),
        _ => format!("{:#04x}", run[0]),
    });
    runs.collect::<Vec<_>>().join(" | ")
}

//! The `fast` layout's lexer, compiled to code, in which every jump is direct.
//!
//! Each state is written out inside the one before it, and a step back continues that state's
//! loop. A state with two ways in stands twice. Where that is too much, and at every question or
//! mark, the search goes on in the tables.

use lalr_rt::__private::{Entry, LexerTables};

use super::writer::{Signature, Writer};
use crate::lexer::Tables;

/// The most states that are written out, and the most within one another.
const MOST_STATES: usize = 200;
const DEEPEST: usize = 8;
/// More bytes that end a run take longer to test in a word than one by one.
const MOST_STOPPERS: usize = 4;

/// Writes the method `token` of `impl Lexer`, if its starts are few enough.
pub fn as_code(tables: &Tables, out: &mut Writer) {
    let mut depths = (2..=DEEPEST).rev();
    let Some(starts) = depths.find_map(|room| starts(tables, room)) else { return };
    out.line("const IS_CODE: bool = true;");
    let signature = Signature::new("fn token")
        .parameter("&self")
        .parameter("__start: __rt::Entry")
        .parameter("__input: &[u8]")
        .parameter("__origin: usize")
        .parameter("__can_shift: &mut impl ::core::ops::FnMut(__rt::Terminal) -> bool");
    out.attribute("inline(always)");
    out.function(signature.returns("__rt::Found"), |out| {
        out.line("let mut __at = __origin;");
        out.block_then("let __state = 'tables:", ";", |out| out.append(starts));
        out.line("__rt::Scan::<usize>::new(__rt::Entry(__state), __at).run_to_end(&__LEXER, __input, __origin, __can_shift)");
    });
}

fn starts(tables: &Tables, room: usize) -> Option<Writer> {
    let mut compiler =
        Compiler { tables: tables.runtime(), path: Vec::new(), room, states_left: MOST_STATES };
    let starts = tables.first_states();
    let (&last, others) = starts.split_last()?;
    let mut out = Writer::default();
    for &start in others {
        let code = compiler.state(start)?;
        out.block(&format!("if __start.0 == {}", start.0), |out| out.append(code));
    }
    out.append(compiler.state(last)?);
    Some(out)
}

struct Compiler<'a> {
    tables: LexerTables<'a, u32, u32>,
    /// The states whose loops are open.
    path: Vec<Entry>,
    /// The most that there may be.
    room: usize,
    states_left: usize,
}

fn in_tables(state: Entry) -> Writer {
    Writer::of(format!("break 'tables {};", state.0))
}

impl Compiler<'_> {
    /// Code that never falls through, or `None` once there is too much.
    fn state(&mut self, state: Entry) -> Option<Writer> {
        if self.path.contains(&state) {
            return Some(Writer::of(format!("continue 'state_{};", state.0)));
        }
        let mut groups = self.bytes_by_entry(state);
        let run =
            groups.iter().position(|(entry, _)| *entry == state).map(|at| groups.remove(at).1);
        let goes_on = groups.iter().any(|&(entry, _)| self.tables.is_state(entry));
        if self.path.len() >= self.room && goes_on {
            return Some(in_tables(state));
        }
        self.states_left = self.states_left.checked_sub(1)?;
        let stop = Entry(self.tables.stops[state.0] as usize);
        let at_stop = self.found(stop, "__at").unwrap_or_else(|| in_tables(state));
        self.path.push(state);
        let mut arms = Vec::new();
        for (entry, bytes) in groups {
            arms.push((pattern(&bytes), self.step(state, entry)?));
        }
        self.path.pop();

        let mut body = Writer::default();
        run.iter().for_each(|bytes| body.line(format!("__at = {};", past(state, bytes))));
        if arms.is_empty() {
            body.append(at_stop);
            return Some(body);
        }
        body.block("match __input.get(__at)", |out| {
            arms.iter().for_each(|(bytes, code)| out.arm(&format!("Some({bytes})"), code));
            out.arm("_", &at_stop);
        });
        let mut out = Writer::default();
        out.block(&format!("'state_{}: loop", state.0), |out| out.append(body));
        Some(out)
    }

    fn step(&mut self, from: Entry, entry: Entry) -> Option<Writer> {
        if !self.tables.is_state(entry) {
            return self.found(entry, "__at.wrapping_add(1)").or_else(|| Some(in_tables(from)));
        }
        let mut out = Writer::of("__at = __at.wrapping_add(1);");
        out.append(self.state(entry)?);
        Some(out)
    }

    /// The statement that returns the token of `entry`, if it is one.
    fn found(&self, entry: Entry, end: &str) -> Option<Writer> {
        let token = (entry < self.tables.fallback()).then(|| self.tables.token_of(entry))?;
        Some(Writer::of(format!("return __rt::Found::new({}, {end});", token.0)))
    }

    /// Without the bytes at which the search stops.
    fn bytes_by_entry(&self, state: Entry) -> Vec<(Entry, Vec<u8>)> {
        let mut groups: Vec<(Entry, Vec<u8>)> = Vec::new();
        for byte in 0..=u8::MAX {
            let entry = self.tables.next(state, byte);
            match groups.iter_mut().find(|(known, _)| *known == entry) {
                Some((_, bytes)) => bytes.push(byte),
                None if entry == self.tables.stop() => {}
                None => groups.push((entry, vec![byte])),
            }
        }
        groups
    }
}

/// The position after a run of `bytes`, which lead from `state` to itself.
fn past(state: Entry, bytes: &[u8]) -> String {
    let below = bytes[0].min(0x80);
    let past_ascii = bytes.iter().all(u8::is_ascii);
    let last = if past_ascii { 0x7F } else { u8::MAX };
    let others: Vec<u8> = (below..=last).filter(|byte| !bytes.contains(byte)).collect();
    let rest = format!("__rt::Entry({}), __input, __at", state.0);
    if others.len() > MOST_STOPPERS {
        return format!("__LEXER.past({rest})");
    }
    let fields = format!("below: {below}, past_ascii: {past_ascii}, others: {others:?}");
    format!("__LEXER.past_all_but(__rt::Stoppers {}, {rest})", super::writer::braced(&fields))
}

fn pattern(bytes: &[u8]) -> String {
    let runs = bytes.chunk_by(|&byte, &next| byte + 1 == next).map(|run| match run {
        [first, .., last] => format!("{first:#04x}..={last:#04x}"),
        _ => format!("{:#04x}", run[0]),
    });
    runs.collect::<Vec<_>>().join(" | ")
}

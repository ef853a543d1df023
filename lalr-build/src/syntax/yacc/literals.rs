//! Reads a character or a string, with its escapes.

use super::scan::Scanner;
use crate::base::diagnostic::Diagnostic;
use crate::base::problem::Problem;
use crate::syntax::Key;
use crate::syntax::cursor::{Cursor, leading};

impl Scanner<'_> {
    pub fn literal(&mut self) -> Result<Key, Diagnostic> {
        let start = self.at;
        let quote = if self.rest().starts_with('"') { "\"" } else { "'" };
        self.at += 1;
        let mut bytes: Vec<u8> = Vec::new();
        loop {
            bytes.extend(self.take_while(|c| !quote.contains(c) && c != '\\' && c != '\n').bytes());
            if self.eat(quote) {
                break;
            }
            if !self.eat("\\") {
                return Err(self.fault(Problem::Unclosed, start, "this quote is never closed"));
            }
            // A string follows Rust in `"\x0dA"`, and a character follows C in `'\x041'`.
            if let Err(fault) = self.escape(&mut bytes, if quote == "'" { 8 } else { 2 }) {
                self.found.push(fault);
                bytes.push(b'?');
            }
        }
        match (quote, bytes.is_empty()) {
            ("'", true) => Err(self.fault(Problem::BadLiteral, start, "this literal is empty")),
            ("'", false) => Ok(Key::Character(bytes)),
            _ => Ok(Key::String(bytes)),
        }
    }

    /// Reads C's escapes and Rust's `\u{…}`, after the backslash.
    fn escape(&mut self, bytes: &mut Vec<u8>, most_hex: usize) -> Result<(), Diagnostic> {
        const NAMED: (&str, &[u8]) = ("abfnrtv\\'\"?", b"\x07\x08\x0c\n\r\t\x0b\\'\"?");
        let start = self.at - 1;
        let next = self.rest().chars().next().filter(|&c| c != '\n');
        let mut push_character = |code: Option<u32>| {
            code.and_then(char::from_u32).map(|c| bytes.extend(c.to_string().bytes()))
        };
        let pushed = if self.eat("u{") {
            push_character(self.digits(16, 6).filter(|_| self.eat("}")))
        } else if self.eat("u") {
            push_character(self.digits(16, 4).filter(|_| self.at == start + 6))
        } else if self.eat("U") {
            push_character(self.digits(16, 8).filter(|_| self.at == start + 10))
        } else {
            let code = if self.eat("x") {
                self.digits(16, most_hex)
            } else if next.is_some_and(|c| c.is_digit(8)) {
                self.digits(8, 3)
            } else {
                self.at += next.map_or(0, char::len_utf8);
                next.and_then(|c| NAMED.0.find(c)).map(|at| NAMED.1[at].into())
            };
            code.and_then(|code| u8::try_from(code).ok()).map(|byte| bytes.push(byte))
        };
        pushed.ok_or_else(|| {
            self.fault(Problem::BadLiteral, start, "invalid escape")
                .help(r"the escapes are C's, such as `\n`, `\\` and `\x7f`, and `\u{e9}`")
        })
    }

    fn digits(&mut self, radix: u32, most: usize) -> Option<u32> {
        let rest = self.rest();
        let count = leading(rest, &|c| c.is_digit(radix)).len().min(most);
        self.at += count;
        u32::from_str_radix(&rest[..count], radix).ok()
    }
}

//! A modem's responses by `at-commands`, through a line buffer, so a payload must fit a line.
#![no_std]
#![no_main]

use at_commands::parser::CommandParser;
use lalr_firmware_measured::{REFUSED, feed, keep, note};
use lalr_rt::LineBuffer;

const CODES: [&[u8]; 6] = [b"OK", b"ERROR", b"RING", b"BUSY", b"NO CARRIER", b">"];

fn response(line: &[u8]) -> u32 {
    let after = |name| CommandParser::parse(line).expect_identifier(name);
    if let Some(code) = CODES.iter().position(|&code| after(code).finish().is_ok()) {
        code as u32
    } else if let Ok((code,)) = after(b"+CME ERROR:").expect_int_parameter().finish() {
        code.cast_unsigned()
    } else if let Ok((rssi, ber)) =
        after(b"+CSQ:").expect_int_parameter().expect_int_parameter().finish()
    {
        (rssi << 16 | ber).cast_unsigned()
    } else if let Ok(payload) = after(b"+IPD,").expect_raw_string().finish() {
        keep(payload);
        b'+'.into()
    } else {
        b'?'.into()
    }
}

feed!(line: LineBuffer<80> = LineBuffer::new(), |byte| {
    match line.push(byte) {
        None | Some(Ok([])) => {}
        Some(line) => note(line.map_or(REFUSED, response)),
    }
});

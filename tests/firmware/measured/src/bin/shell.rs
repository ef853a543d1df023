//! A shell with completion, through a line buffer.
#![no_std]
#![no_main]

use lalr_firmware_measured::{REFUSED, feed, note, value_of};
use lalr_rt::LineBuffer;
use shell::Command;

lalr_rt::include_parser!(pub mod shell);

#[inline(never)]
#[unsafe(link_section = ".harness.check")]
fn check(command: &Command) {
    note(match *command {
        Command::Blink { milliseconds } => milliseconds,
        Command::SetPin { pin, .. } => pin.into(),
        Command::Peek { address } => address,
        Command::WifiJoin { ssid, .. } => ssid.len() as u32,
        _ => 0,
    });
}

feed!(line: LineBuffer<64> = LineBuffer::new(), |byte| {
    if byte == b'\t' {
        let addition = shell::complete(line.line()).map_or("", |next| next.addition());
        return addition.bytes().for_each(|byte| _ = line.push(byte));
    }
    let Some(line) = line.push(byte) else { return };
    let Ok(line) = line else { return note(REFUSED) };
    if let Some(command) = value_of(&shell::parse(line)) {
        check(command);
    }
});

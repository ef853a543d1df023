//! Four commands, as a stream.
#![no_std]
#![no_main]

use commands::{Command, Stream};
use lalr_firmware_measured::{REFUSED, feed, keep, note};

lalr_rt::include_parser!(pub mod commands);

#[inline(never)]
#[unsafe(link_section = ".harness.check")]
fn execute(command: &Command) {
    let (kind, name, number) = match *command {
        Command::Stop => (0, 0, 0),
        Command::Set(name, number) => (1, name, number),
        Command::Get(name) => (2, name, 0),
        Command::Wait(number) => (3, 0, number),
    };
    note(kind);
    note(name);
    note(number);
}

feed!(stream: Stream = Stream::new(), |byte| {
    match &stream.feed(byte) {
        Some(Ok(command)) => execute(command),
        Some(Err(error)) => {
            if !cfg!(feature = "ignore-errors") {
                keep(error);
            }
            note(REFUSED);
        }
        None => {}
    }
});

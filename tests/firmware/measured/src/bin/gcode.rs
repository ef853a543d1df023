//! G-code, as a stream.
#![no_std]
#![no_main]

use gcode::{Block, Stream};
use lalr_firmware_measured::{feed, keep, note, value_of};

lalr_rt::include_parser!(pub mod gcode);

#[inline(never)]
#[unsafe(link_section = ".harness.check")]
fn check(block: &Block) {
    keep(block);
    for word in block.words() {
        note(word.letter.into());
    }
}

feed!(state: (Stream, Block) = (Stream::new(), Block::new()), |byte| {
    let (stream, block) = state;
    if stream.feed(byte, block).as_ref().and_then(value_of).is_some() {
        check(block);
    }
});

//! Must not link: the proof that `no_panic` would notice a panic.
#![no_std]
#![no_main]

use core::hint::black_box;

use lalr_firmware_tests::{forbid_panics, keep};

lalr_rt::include_parser!(mod quotient);

forbid_panics!();

#[unsafe(no_mangle)]
extern "C" fn main() -> ! {
    let mut stream = quotient::Stream::new();
    loop {
        keep(stream.feed(black_box(0)));
    }
}

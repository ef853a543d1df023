//! An INI file that lies in flash.
#![no_std]
#![no_main]

use lalr_firmware_measured::{keep, note, parse_all, value_of};

lalr_rt::include_parser!(pub mod ini);

parse_all!(|input| {
    value_of(&ini::parse(input, &mut |entry| {
        keep(entry);
        note((entry.key.len() << 16 | entry.value.len()) as u32);
    }));
});

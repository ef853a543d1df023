//! An INI file by `ini_core`. It takes text, and is spared the check for UTF-8.
#![no_std]
#![no_main]

use ini_core::{Item, Parser};
use lalr_firmware_measured::{keep, note, parse_all};

parse_all!(|input| {
    // SAFETY: the benchmark gives it ASCII.
    for item in Parser::new(unsafe { str::from_utf8_unchecked(input) }).auto_trim(true) {
        keep(item);
        if let Item::Property(key, Some(value)) = item {
            note((key.len() << 16 | value.len()) as u32);
        }
    }
});

//! A JSON document that lies in flash.
#![no_std]
#![no_main]

use lalr_firmware_measured::{keep, note, parse_all, value_of};

lalr_rt::include_parser!(pub mod json);

parse_all!(|input| {
    let mut events = 0;
    value_of(&json::parse(input, &mut |event| {
        keep(event);
        events += 1;
    }));
    note(events);
});

//! Lines of a keyword or a name, as a stream.
#![no_std]
#![no_main]

use lalr_firmware_measured::{feed, note, value_of};

lalr_rt::include_parser!(pub mod keywords);

feed!(stream: keywords::Stream = keywords::Stream::new(), |byte| {
    if let Some(&number) = stream.feed(byte).as_ref().and_then(value_of) {
        note(number.into());
    }
});

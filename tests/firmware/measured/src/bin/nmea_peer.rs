//! NMEA 0183 by `nmea0183`.
#![no_std]
#![no_main]

use lalr_firmware_measured::{feed, note, value_of};
use nmea0183::{ParseResult, Parser};

#[inline(never)]
#[unsafe(link_section = ".harness.check")]
fn check(sentence: &ParseResult) {
    match sentence {
        ParseResult::GGA(Some(fix)) => note(fix.sat_in_use.into()),
        ParseResult::RMC(Some(fix)) => note(fix.datetime.date.day.into()),
        _ => note(0),
    }
}

feed!(parser: Option<Parser> = None, |byte| {
    let result = parser.get_or_insert_with(Parser::new).parse_from_byte(byte);
    if let Some(sentence) = result.as_ref().and_then(value_of) {
        check(sentence);
    }
});

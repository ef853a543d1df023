//! NMEA 0183, through a line buffer.
#![no_std]
#![no_main]

use lalr_firmware_measured::{REFUSED, feed, note, value_of};
use lalr_rt::LineBuffer;
use nmea::{Data, Gga, Rmc};

lalr_rt::include_parser!(pub mod nmea);

#[inline(never)]
#[unsafe(link_section = ".harness.check")]
fn check(data: &Data) {
    match data {
        Data::Gga(Gga { satellites: Some(count), .. }) => note((*count).into()),
        Data::Rmc(Rmc { date: Some(date), .. }) => note(date.day.into()),
        _ => note(0),
    }
}

feed!(line: LineBuffer<80> = LineBuffer::new(), |byte| {
    let Some(line) = line.push(byte) else { return };
    let Ok(line) = line else { return note(REFUSED) };
    if let Some(sentence) = value_of(&nmea::parse(line)) {
        check(&sentence.data);
    }
});

//! A modem's responses, as a stream.
#![no_std]
#![no_main]

use at::{Response, Stream};
use lalr_firmware_measured::{feed, keep, note, value_of};

lalr_rt::include_parser!(pub mod at);

#[inline(never)]
#[unsafe(link_section = ".harness.check")]
fn check(response: &Response) {
    match *response {
        Response::Ok => note(0),
        Response::Error => note(1),
        Response::Ring => note(2),
        Response::Busy => note(3),
        Response::NoCarrier => note(4),
        Response::Prompt => note(5),
        Response::EquipmentError(Some(code)) => note(code.into()),
        Response::SignalQuality { rssi, ber } => note(u32::from(rssi) << 16 | u32::from(ber)),
        Response::Data { .. } => note(b'+'.into()),
        Response::EquipmentError(None) | Response::Unknown => note(b'?'.into()),
    }
}

feed!(stream: Stream = Stream::new(), |byte| {
    if let Some(response) = stream.feed(byte, &mut |piece| keep(piece)).as_ref().and_then(value_of) {
        check(response);
    }
});

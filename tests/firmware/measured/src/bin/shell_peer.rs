//! The same shell by `embedded-cli`, which also echoes, edits and prints its errors.
#![no_std]
#![no_main]
#![expect(dead_code, reason = "a command is kept, and not read")]

use core::convert::Infallible;

use embedded_cli::Command;
use embedded_cli::cli::{Cli, CliBuilder};
use lalr_firmware_measured::{feed, keep, note};

#[derive(Command)]
enum Line<'a> {
    Help,
    Reboot,
    #[command(subcommand)]
    Led(Led),
    Pin {
        pin: u8,
        level: &'a str,
    },
    Peek {
        address: u32,
    },
    #[command(subcommand)]
    Wifi(Wifi<'a>),
}

#[derive(Command)]
enum Led {
    On,
    Off,
    Blink { milliseconds: u32 },
}

#[derive(Command)]
enum Wifi<'a> {
    Scan,
    Status,
    Join { ssid: &'a str, password: Option<&'a str> },
}

struct Screen;

impl embedded_io::ErrorType for Screen {
    type Error = Infallible;
}

impl embedded_io::Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Infallible> {
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

#[inline(never)]
#[unsafe(link_section = ".harness.check")]
fn check(line: &Line) {
    keep(line);
    note(match *line {
        Line::Led(Led::Blink { milliseconds }) => milliseconds,
        Line::Pin { pin, .. } => pin.into(),
        Line::Peek { address } => address,
        Line::Wifi(Wifi::Join { ssid, .. }) => ssid.len() as u32,
        _ => 0,
    });
}

type Shell = Cli<Screen, Infallible, [u8; 64], [u8; 0]>;

feed!(shell: Option<Shell> = None, |byte| {
    let shell = shell.get_or_insert_with(|| {
        let builder = CliBuilder::default().writer(Screen).command_buffer([0; 64]);
        let Ok(shell) = builder.history_buffer([]).build();
        shell
    });
    let mut processor = Line::processor(|_, line| {
        check(&line);
        Ok(())
    });
    let Ok(()) = shell.process_byte::<Line, _>(byte, &mut processor);
});

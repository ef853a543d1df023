//! Standard error: messages, their colour, and progress.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use anstream::{AutoStream, ColorChoice};

use super::Failure;
use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::base::source::Source;

pub struct Console {
    colour: ColorChoice,
    shows_progress: bool,
}

impl Console {
    pub fn new(wanted: clap::ColorChoice) -> Self {
        let colour: ColorChoice = match wanted {
            clap::ColorChoice::Auto => AutoStream::choice(&io::stderr()),
            clap::ColorChoice::Always => ColorChoice::Always,
            clap::ColorChoice::Never => ColorChoice::Never,
        };
        Self { colour, shows_progress: io::stderr().is_terminal() }
    }

    fn say(&self, text: &str) {
        // There is nowhere to report that standard error is closed.
        let _ = writeln!(AutoStream::new(io::stderr().lock(), self.colour), "{text}");
    }

    /// Shows all that is `least` or worse, and as errors what is `fatal` or worse.
    pub fn show(&self, source: &Source, found: &Diagnostics, least: Severity, fatal: Severity) {
        let text: String = found.render(source, least, fatal, self.colour != ColorChoice::Never);
        if !text.is_empty() {
            self.say(&format!("{text}\n"));
        }
    }

    pub fn show_one(&self, source: &Source, found: &Diagnostic) {
        self.say(
            &(found.render(source, Severity::Error, self.colour != ColorChoice::Never) + "\n"),
        );
    }

    pub fn warn(&self, message: &str) {
        self.say(&format!("\x1b[1;33mwarning\x1b[0m: {message}"));
    }

    /// Says what is left to say, and returns the exit status.
    pub fn fail(&self, failure: Failure) -> u8 {
        let (text, status) = match failure {
            Failure::Shown => return 1,
            // The reader has all that it wants, as `head` has.
            Failure::Output(cause) if cause.kind() == io::ErrorKind::BrokenPipe => return 0,
            Failure::Output(cause) => (format!("error: cannot write standard output: {cause}"), 1),
            Failure::Fault(text) => (text, 1),
            Failure::Usage(message) => (format!("error: {message}"), 2),
        };
        self.say(&text.replacen("error", "\x1b[1;91merror\x1b[0m", 1));
        status
    }

    /// Does `work`. If that takes over a second, a terminal shows what is being done meanwhile.
    pub fn while_doing<T>(&self, what: &str, work: impl FnOnce() -> T) -> T {
        if !self.shows_progress {
            return work();
        }
        std::thread::scope(|scope| {
            let (working, done) = mpsc::channel::<()>();
            scope.spawn(move || count_seconds(what, &done));
            let result = work();
            drop(working);
            result
        })
    }
}

/// Keeps one line up to date until `done` is closed, and then wipes it.
fn count_seconds(what: &str, done: &Receiver<()>) {
    let (mut seconds, mut line): (u32, String) = (0, String::new());
    while done.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
        seconds += 1;
        line = format!("{what}... {seconds} s");
        let _ = write!(io::stderr(), "\r{line}");
    }
    if !line.is_empty() {
        let _ = write!(io::stderr(), "\r{}\r", " ".repeat(line.len()));
    }
}

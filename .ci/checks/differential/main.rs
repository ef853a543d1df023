//! Holds today's parsers against the release's. The argument is the number of inputs for each grammar.

use std::process::ExitCode;

use lalr_reference::{Allowance, Findings};

fn main() -> ExitCode {
    let inputs = std::env::args().nth(1).and_then(|count| count.parse().ok()).expect("a count");
    assert_eq!(released::PARSERS.len(), today::PARSERS.len());
    let mut findings = Findings::new(["the release", "today's"], &Allowance::ALL);
    for (old, new) in released::PARSERS.iter().zip(today::PARSERS) {
        findings.between(old, new, inputs);
    }
    print!("{} grammars: {findings}", today::PARSERS.len());
    if findings.is_clean() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

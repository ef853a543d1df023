//! What `tests/fuzz` calls. It is only there under `cargo fuzz`.

use crate::base::diagnostic::{Diagnostics, Reported, Severity};
use crate::base::options::{Algorithm, Layout, Options};
use crate::base::source::Source;
use crate::driver::pipeline;
use crate::lower;
use crate::syntax::{self, Braces};

/// Reads a file called `name` as the commands do, and returns its diagnostics.
pub fn read(name: &str, bytes: &[u8]) -> String {
    run(name, bytes, Severity::Error, |source, diagnostics| {
        let file = syntax::read(source, Braces::AnyLanguage, diagnostics)?;
        lower::lower(&file, diagnostics).map(|_| String::new())
    })
}

/// Returns the diagnostics and the module. `choice` picks the algorithm and the layout.
pub fn generate(name: &str, bytes: &[u8], choice: usize) -> String {
    let options = Options {
        algorithm: Some(Algorithm::NAMES[choice % Algorithm::NAMES.len()].1),
        layout: Some(Layout::NAMES[choice % Layout::NAMES.len()].1),
        ..Options::default()
    };
    run(name, bytes, Severity::Blocker, |source, found| pipeline::generate(source, options, found))
}

fn run(
    name: &str,
    bytes: &[u8],
    fatal: Severity,
    stages: impl FnOnce(&Source, &mut Diagnostics) -> Result<String, Reported>,
) -> String {
    let source = Source::decode(name, bytes);
    let mut diagnostics = Diagnostics::default();
    let output = stages(&source, &mut diagnostics);
    assert_eq!(
        output.is_ok(),
        diagnostics.stop_at(fatal).is_ok(),
        "a failure, and only a failure, has an error"
    );
    diagnostics.render(&source, Severity::Advice, fatal, false) + &output.unwrap_or_default()
}

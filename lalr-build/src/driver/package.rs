//! What the build script and the command line must both make of a user's package.

use std::path::Path;

use toml::de::DeTable;

use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::problem::Problem;
use crate::base::source::{Source, Span};
use crate::driver::error::{Error, Result};
use crate::driver::files;
use crate::driver::manifest::{self, Manifest};

/// The options of the package in `folder`, which is absolute.
pub fn manifest(folder: &Path) -> Result<Manifest> {
    let source = files::read(&folder.join("Cargo.toml"), "Cargo.toml")?;
    let document = parse(&source)?;
    if document.contains_key("workspace") {
        refuse_workspace_options(&source, &document)?;
    } else {
        check_workspace_above(folder)?;
    }
    Manifest::new(folder, &document).map_err(|errors| {
        Error::new(errors.render(&source, Severity::Error, Severity::Error, false))
    })
}

/// The name under which a module cites its grammar: the same in any checkout, on any system.
pub fn grammar_name(folder: &Path, grammar: &Path) -> String {
    let Ok(inner) = grammar.strip_prefix(folder) else { return grammar.display().to_string() };
    inner.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

fn parse(source: &Source) -> Result<DeTable<'_>> {
    DeTable::parse(&source.text).map(toml::Spanned::into_inner).map_err(|cause| {
        let error = Diagnostic::new(Problem::Manifest, Severity::Error, cause.message());
        let error = match cause.span() {
            Some(place) => error.label(Span::new(place.start, place.end), ""),
            None => error,
        };
        Error::new(error.render(source, Severity::Error, false))
    })
}

/// Looks at the nearest workspace. A manifest that cannot be read is for Cargo to report.
fn check_workspace_above(package: &Path) -> Result<()> {
    for (levels, folder) in package.ancestors().enumerate().skip(1) {
        let name = "../".repeat(levels) + "Cargo.toml";
        if let Ok(source) = files::read(&folder.join("Cargo.toml"), &name)
            && let Ok(document) = parse(&source)
            && document.contains_key("workspace")
        {
            return refuse_workspace_options(&source, &document);
        }
    }
    Ok(())
}

/// `cargo package` leaves a workspace's metadata behind, so a published crate would get another
/// parser than its checkout.
fn refuse_workspace_options(source: &Source, document: &DeTable) -> Result<()> {
    let Some(options) = manifest::lalr_section(document, "workspace") else { return Ok(()) };
    let message = "packages do not inherit a workspace's metadata";
    let error = Diagnostic::error(Problem::Manifest, manifest::span(options), message)
        .help("put these keys in each `[package.metadata.lalr]`");
    Err(Error::new(error.render(source, Severity::Error, false)))
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;
    use crate::base::options::{Layout, Options, Stack};

    fn read(text: &str) -> Result<Options> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("Cargo.toml"), text).unwrap();
        std::fs::write(folder.path().join("d.y"), "").unwrap();
        Ok(manifest(folder.path())?.options(Path::new("d.y")))
    }

    #[test]
    fn every_spelling_of_a_table_gives_the_same_options() {
        let expected = Options {
            stack: Some(Stack::Fixed(16)),
            layout: Some(Layout::Fast),
            ..Options::default()
        };
        for text in [
            "[package.metadata.lalr]\nstack = 16\ngrammars.'d.y'.layout = 'fast'",
            "[package.metadata]\nlalr.stack = 0x10\nlalr.grammars.\"d\\u002ey\".layout = 'fast'",
            "package.metadata.lalr = { stack = +1_6, grammars = { 'd.y' = { layout = 'fast' } } }",
        ] {
            assert_eq!(read(text).unwrap(), expected, "{text}");
        }
    }

    #[test]
    fn broken_toml_is_refused_with_its_place() {
        let nested = format!("a = {}", "[".repeat(100_000));
        for (text, place) in [
            ("a = 1\na = 2", "2:1"),
            ("a = 1\na.b = 2", "2:1"),
            ("a = 1\nb = fast", "2:5"),
            ("[a", "1:3"),
            (&nested, "1:85"),
        ] {
            let error = read(text).unwrap_err().to_string();
            assert!(error.contains(&format!("Cargo.toml:{place}")), "{error}");
        }
        assert!(read(&format!("{} = 1", ["a"; 100_000].join("."))).is_err());
    }
}

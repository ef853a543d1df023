//! What the build script and the command line must both make of a user's package.

use std::path::Path;

use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::problem::Problem;
use crate::driver::error::{Error, Result};
use crate::driver::files;
use crate::driver::manifest::Manifest;
use crate::driver::toml;

/// The options of the package in `folder`, which is absolute.
pub fn manifest(folder: &Path) -> Result<Manifest> {
    refuse_workspace_options(folder)?;
    Manifest::read(folder)
}

/// The name under which a module cites its grammar: the same in any checkout, on any system.
pub fn grammar_name(folder: &Path, grammar: &Path) -> String {
    let Ok(inner) = grammar.strip_prefix(folder) else { return grammar.display().to_string() };
    inner.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// `cargo package` leaves a workspace's metadata behind, so a published crate would get another
/// parser than its checkout. Any other fault in these manifests is for Cargo to report.
fn refuse_workspace_options(package: &Path) -> Result<()> {
    for (levels, folder) in package.ancestors().enumerate() {
        let name: String = "../".repeat(levels) + "Cargo.toml";
        let Ok(source) = files::read(&folder.join("Cargo.toml"), &name) else { continue };
        let Ok(document) = toml::parse(&source.text) else { continue };
        let Some(workspace) = document.get("workspace") else { continue };
        let metadata = workspace.get("metadata");
        let Some(options) = metadata.and_then(|table| table.get("lalr")) else { break };
        let fault: Diagnostic = Diagnostic::error(
            Problem::Manifest,
            options.span,
            "packages do not inherit a workspace's metadata",
        )
        .help("put these keys in each `[package.metadata.lalr]`");
        return Err(Error::new(fault.render(&source, Severity::Error, false)));
    }
    Ok(())
}

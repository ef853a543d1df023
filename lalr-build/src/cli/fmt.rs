//! `fmt`: lays out grammars in place, or says which are not laid out.

use std::io::Write;
use std::path::Path;

use super::arguments::{Fmt, Scope};
use super::console::Console;
use super::{Failure, Outcome, each, workspace};
use crate::base::diagnostic::Severity;
use crate::base::limits;
use crate::base::source::{FileId, Source};
use crate::driver::error::Error;
use crate::driver::{files, includes};
use crate::syntax;
use crate::tools::format;

pub fn run(call: &Fmt, scope: &Scope, console: &Console, out: &mut dyn Write) -> Outcome {
    let mut paths = call.files.clone();
    if paths.is_empty() {
        paths = workspace::files(scope)?;
        paths.retain(|path| !syntax::is_bnf(&path.to_string_lossy()));
    }
    each(paths, console, |path| lay_out(&path, call.check, console, out))
}

fn lay_out(path: &Path, only_check: bool, console: &Console, out: &mut dyn Write) -> Outcome {
    let name = path.to_string_lossy();
    let source = includes::read(path, &name, &mut |_| {})?;
    if syntax::is_read_as_bnf(&source) {
        console.warn(&format!("`{name}` is BNF, which is left as it is"));
        return Ok(());
    }
    let old = as_saved(path, &source)?;
    let new = format::format(&source).map_err(|errors| {
        console.show(&source, &errors, Severity::Error, Severity::Error);
        Failure::Shown
    })?;
    let new = format::saved_like(&old, &new);
    if new == old {
        return Ok(());
    }
    if !only_check {
        return Ok(files::write(path, &new)?);
    }
    let pairs = old.split_inclusive('\n').zip(new.split_inclusive('\n'));
    let line = 1 + pairs.take_while(|(old, new)| old == new).count();
    // The status is the result, even if nobody reads this.
    _ = writeln!(out, "{name}:{line}: not laid out as `cargo lalr fmt` would");
    Err(Failure::Shown)
}

/// The file's text, with its own line ends. In another encoding, it could not be written back.
fn as_saved(path: &Path, source: &Source) -> Outcome<String> {
    let bytes = files::read_up_to(path, limits::FILE_BYTES);
    let text = String::from_utf8(bytes.map_err(|cause| Error::io("read", path, &cause))?).ok();
    text.filter(|text| Source::new("", text).text == source.text_of(FileId::MAIN)).ok_or_else(
        || {
            Failure::fault(format!(
                "`{}` is not saved as UTF-8, so it is left as it is",
                source.name
            ))
        },
    )
}

//! Reading and writing files, for the build script and the command line.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, Read};
use std::path::Path;

use crate::base::limits;
use crate::base::source::Source;
use crate::driver::error::{Error, Result};

/// Reads a file that messages call `name`.
pub fn read(path: &Path, name: &str) -> Result<Source> {
    let bytes = read_up_to(path, limits::FILE_BYTES + 1)
        .map_err(|cause| Error::io("read", path, &cause))?;
    if bytes.len() > limits::FILE_BYTES {
        return Err(Error::new(format!(
            "error: `{name}` is larger than the limit of {} bytes",
            limits::FILE_BYTES
        )));
    }
    Ok(Source::decode(name, &bytes))
}

pub fn read_up_to(path: &Path, most: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(most as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Writes the file whole or not at all. A file that already has this text is left alone.
pub fn write(path: &Path, text: &str) -> Result<()> {
    let has_text = |old: &Metadata| {
        old.len() == text.len() as u64 && fs::read(path).is_ok_and(|old| old == text.as_bytes())
    };
    let written = match path.metadata() {
        Err(_) => replace(path, text, None),
        // A new file must not take the place of a device or a pipe.
        Ok(old) if !old.is_file() => fs::write(path, text),
        Ok(old) if has_text(&old) => Ok(()),
        // On Unix a rename would not ask.
        Ok(old) if old.permissions().readonly() => Err(io::Error::other("the file is read-only")),
        Ok(old) => replace(path, text, Some(old.permissions())),
    };
    written.map_err(|cause| Error::io("write", path, &cause))
}

/// Renames a finished draft over the file. A link stays, and what it leads to is replaced.
fn replace(path: &Path, text: &str, permissions: Option<Permissions>) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut draft = path.as_os_str().to_owned();
    draft.push(format!(".{}.tmp", std::process::id()));
    let replaced = fs::write(&draft, text).and_then(|()| {
        // Some file systems have no permissions to set.
        let _ = permissions.map(|permissions| fs::set_permissions(&draft, permissions));
        fs::rename(&draft, &path)
    });
    replaced.inspect_err(|_| _ = fs::remove_file(&draft))
}

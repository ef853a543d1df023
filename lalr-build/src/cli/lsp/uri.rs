//! Between paths and `file:` URIs.

use std::path::{Path, PathBuf};

/// `None` unless it names a file of this machine.
pub fn path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let encoded = match rest.strip_prefix("//") {
        Some(with_host) => with_host.strip_prefix("localhost").unwrap_or(with_host),
        None => rest,
    };
    let (mut bytes, mut rest) = (Vec::new(), encoded.strip_prefix('/')?.as_bytes());
    while let [first, after @ ..] = rest {
        let digits = after.get(..2).filter(|_| *first == b'%');
        let escaped = digits.and_then(|two| u8::from_str_radix(str::from_utf8(two).ok()?, 16).ok());
        bytes.push(escaped.unwrap_or(*first));
        rest = &after[if escaped.is_some() { 2 } else { 0 }..];
    }
    let root = if cfg!(windows) { "" } else { "/" };
    Some(PathBuf::from(root.to_owned() + &String::from_utf8(bytes).ok()?))
}

/// `path` is absolute.
pub fn of(path: &Path) -> String {
    let mut text = path.to_string_lossy().into_owned();
    if cfg!(windows) {
        text = format!("/{}", text.trim_start_matches(r"\\?\").replace('\\', "/"));
    }
    let encoded = text.bytes().map(|byte| match byte {
        _ if byte.is_ascii_alphanumeric() || b"/-._~:".contains(&byte) => char::from(byte).into(),
        _ => format!("%{byte:02X}"),
    });
    format!("file://{}", String::from_iter(encoded))
}

#[cfg(all(test, unix))]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn any_name_of_a_file_goes_there_and_back() {
        let file = PathBuf::from("/a b/é#%.y");
        assert_eq!(of(&file), "file:///a%20b/%C3%A9%23%25.y");
        for uri in [&of(&file), "file:/a b/%c3%a9%23%.y", "file://localhost/a b/é%23%25.y"] {
            assert_eq!(path(uri), Some(file.clone()), "{uri}");
        }
        assert_eq!([path("untitled:1"), path("file://other/a.y")], [None, None]);
    }
}

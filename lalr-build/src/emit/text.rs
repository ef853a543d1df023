//! Small pieces of Rust text.

use crate::lr::pack::Array;

/// Adds a formatted line to a `String`.
macro_rules! line_ {
    ($out:expr, $($format:tt)*) => {{
        $out.push_str(&format!($($format)*));
        $out.push('\n');
    }};
}
pub(crate) use line_ as line;

/// The user's text as it can stand in a `//` comment: on one line, and with none of the characters
/// that turn the direction of text, which rustc refuses there.
pub fn comment(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'),
        "\u{fffd}",
    )
}

/// A doc attribute that shows the user's text as code, after `before`.
pub fn doc(before: &str, code: &str, after: &str) -> String {
    let longest_run = code.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let (fence, blank) = ("`".repeat(longest_run + 1), if longest_run > 0 { " " } else { "" });
    format!(
        "#[doc = {:?}]",
        format!("{before}{fence}{blank}{}{blank}{fence}{after}", comment(code))
    )
}

/// The unsigned integer of `width` bytes.
pub fn integer(width: usize) -> &'static str {
    match width {
        1 => "::core::primitive::u8",
        2 => "::core::primitive::u16",
        _ => "::core::primitive::u32",
    }
}

/// Writes `items` in rows, and ends the last line.
pub fn rows<T: std::fmt::Display>(out: &mut String, items: &[T]) {
    use std::fmt::Write;
    for row in items.chunks(16) {
        out.push_str("   ");
        row.iter().for_each(|item| _ = write!(out, " {item},"));
        out.push('\n');
    }
}

/// Writes the array as a static whose name begins with `prefix`, and returns a table's field for it.
pub fn static_array(out: &mut String, prefix: &str, array: &Array) -> String {
    let name = format!("{prefix}_{}", array.name.to_uppercase());
    line!(out, "static {name}: [{}; {}] = [", integer(array.width), array.values.len());
    rows(out, array.values);
    line!(out, "];");
    format!("{}: &{name}", array.name)
}

/// The integer types of the arrays with these names, for a table's generic arguments.
pub fn widths(arrays: &[Array], names: &[&str]) -> String {
    let named = names.iter().flat_map(|name| arrays.iter().find(|array| array.name == *name));
    named.map(|array| integer(array.width)).collect::<Vec<_>>().join(", ")
}

/// Whether `word` stands in `text` as a whole identifier or lifetime.
pub fn mentions(text: &str, word: &str) -> bool {
    let is_inner = |c: char| c.is_alphanumeric() || c == '_';
    text.match_indices(word).any(|(at, _)| {
        let is_start = word.starts_with('\'') || !text[..at].ends_with(is_inner);
        is_start && !text[at + word.len()..].starts_with(is_inner)
    })
}

//! Finds where to break a line of code that is too long.
//!
//! A break only ever stands between two tokens. A line with something whose end is not plain to
//! see, such as a comment in a user's type, is left whole.

pub enum Break<'a> {
    /// The alternatives of a pattern, each but the first with its `|`.
    Alternatives(Vec<&'a str>),
    /// What stands in the longest pair of brackets. Each item has its `,` or `;`.
    Brackets { before: &'a str, items: Vec<String>, after: &'a str },
}

/// What a text has outside all of its brackets, by offsets.
#[derive(Default)]
struct Outline {
    /// The two ends of each pair of brackets.
    pairs: Vec<(usize, usize)>,
    bars: Vec<usize>,
    separators: Vec<usize>,
}

pub fn find(text: &str) -> Option<Break<'_>> {
    // An attribute breaks at its arguments, and not at its own brackets.
    let is_attribute = text.starts_with("#[") && text.ends_with(")]");
    let Outline { pairs, bars, .. } = outline(text, if is_attribute { 2 } else { 0 })?;
    if !bars.is_empty() {
        return Some(Break::Alternatives(cut(text, &bars)));
    }
    let (open, close) = pairs.into_iter().max_by_key(|(open, close)| close - open)?;
    let (before, inside, after) = (&text[..=open], text[open + 1..close].trim(), &text[close..]);
    if inside.is_empty() {
        return None;
    }
    let ends: Vec<usize> = outline(inside, 0)?.separators.iter().map(|at| at + 1).collect();
    let mut items: Vec<String> = cut(inside, &ends).into_iter().map(str::to_owned).collect();
    // A macro need not take a comma after its last argument.
    let is_macro = text[..open].trim_end().ends_with('!');
    if let [.., previous, last] = items.as_mut_slice()
        && previous.ends_with(',')
        && !last.ends_with(',')
        && !is_macro
    {
        last.push(',');
    }
    Some(Break::Brackets { before, items, after })
}

/// Whether the items are mere names or numbers, and so many that several should share a line.
pub fn are_short(items: &[String]) -> bool {
    items.len() > 6 && items.iter().all(|item| !item.contains([' ', '(']))
}

fn cut<'a>(text: &'a str, places: &[usize]) -> Vec<&'a str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for &end in places {
        parts.push(text[start..end].trim());
        start = end;
    }
    parts.push(text[start..].trim());
    parts
}

/// Of `text` from the offset `at`. Brackets need not match, as the line may open or close a block.
fn outline(text: &str, mut at: usize) -> Option<Outline> {
    let (bytes, mut found) = (text.as_bytes(), Outline::default());
    let mut open: Vec<usize> = Vec::new();
    while at < bytes.len() {
        let previous = if at == 0 { b' ' } else { bytes[at - 1] };
        match &bytes[at..] {
            [b'\n', ..] | [b'/', b'/' | b'*', ..] | [b'\'', b'\\', ..] => return None,
            [b'"', ..] if matches!(previous, b'r' | b'#') => return None,
            [b'"', ..] => at = string_end(bytes, at)?,
            [b'\'', _, b'\'', ..] => at += 2,
            [b'|', b' ', ..] if at > 0 && open.is_empty() => found.bars.push(at),
            // The parameters of a closure.
            [b'|', next, ..] if *next != b' ' => at += 1 + text[at + 1..].find('|')?,
            [b',' | b';', b' ', ..] if open.is_empty() => found.separators.push(at),
            // Operators have a blank after them.
            [b'<', b' ' | b'=', ..] => {}
            [b'(' | b'[' | b'{' | b'<', ..] => open.push(at),
            [b'>', ..] if matches!(previous, b'-' | b'=' | b' ') => {}
            [b'>', ..] if open.last().is_none_or(|&last| bytes[last] != b'<') => {}
            [closer @ (b')' | b']' | b'}' | b'>'), ..] => {
                while *closer != b'>' && open.pop_if(|last| bytes[*last] == b'<').is_some() {}
                if let Some(start) = open.pop().filter(|_| open.is_empty()) {
                    found.pairs.push((start, at));
                }
            }
            _ => {}
        }
        at += 1;
    }
    Some(found)
}

/// The offset of the quote that closes the one at `start`.
fn string_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut at = start + 1;
    while *bytes.get(at)? != b'"' {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at)
}

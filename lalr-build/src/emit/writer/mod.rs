//! The code writer. A back end says what the lines and blocks are, and this places the braces,
//! indents and wraps.
//!
//! Nothing is laid out until [`Writer::finish`], so code can be written before its place is known.

mod page;
mod signature;
#[cfg(test)]
mod tests;
mod wrap;

use std::fmt::{Display, Write};

pub use signature::Signature;

use super::text::printable;

/// The columns of a line. Only the user's own text can pass them.
pub const WIDTH: usize = 140;

/// Rust code: a whole file, or a piece to [`append`](Self::append) to another.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Writer {
    lines: Vec<Line>,
}

#[derive(Clone, Debug, PartialEq)]
enum Line {
    /// Wrapped if it is too long.
    Code(String),
    /// Indented, and otherwise left as it is.
    Fixed(String),
    Attribute(String),
    Doc(String),
    Comment(String),
    /// The lines after it are indented by one more level.
    Open(String),
    /// Opens a function.
    Signature(Signature),
    /// Closes a level and opens another, as `} else {` does.
    Reopen(String),
    Close(String),
    Gap,
    User(UserLine),
    /// `head { … };` on one line if that fits.
    UserStatement(String, UserLine),
    /// A string's text, and what stands before and after the literal.
    Literal([String; 3]),
}

/// A line of the user's Rust. Any line end in it lies inside a literal or a comment, and stays.
#[derive(Clone, Debug, PartialEq)]
pub struct UserLine {
    pub text: String,
    /// `file:line`. It is written beside the text, so that rustc shows it with any error.
    pub place: String,
}

/// `text` in braces, for a block, a pattern or a `match` within a line.
pub fn braced(text: &str) -> String {
    if text.is_empty() { "{}".to_owned() } else { format!("{{ {text} }}") }
}

impl Writer {
    /// A piece of one line.
    pub fn of(line: impl Into<String>) -> Self {
        Self { lines: vec![Line::Code(line.into())] }
    }

    /// A statement, an expression or a small item. If too long, it is broken at its brackets.
    pub fn line(&mut self, text: impl Into<String>) {
        self.lines.push(Line::Code(text.into()));
    }

    /// `head::{names};`
    pub fn import(&mut self, head: &str, names: &str) {
        self.line(format!("{head}::{{{names}}};"));
    }

    /// Fields, variants or arms: each on a line, with a comma.
    pub fn list(&mut self, items: &[String]) {
        for item in items {
            self.line(format!("{item},"));
        }
    }

    /// An empty line, unless one is there, or a block begins or ends there.
    pub fn gap(&mut self) {
        self.lines.push(Line::Gap);
    }

    /// `// text`, in as many lines as it takes. Any text is safe.
    pub fn comment(&mut self, text: &str) {
        self.lines.push(Line::Comment(printable(text)));
    }

    /// `/// text`, for each line of `text`.
    pub fn doc(&mut self, text: &str) {
        for line in text.lines() {
            self.lines.push(Line::Doc(format!("/// {line}").trim_end().to_owned()));
        }
    }

    /// `#[text]`
    pub fn attribute(&mut self, text: &str) {
        self.lines.push(Line::Attribute(format!("#[{text}]")));
    }

    /// `head { body }`
    pub fn block<T>(&mut self, head: &str, body: impl FnOnce(&mut Self) -> T) -> T {
        self.block_then(head, "", body)
    }

    /// `head { body }tail`, where the block is part of a statement or a list.
    pub fn block_then<T>(
        &mut self,
        head: &str,
        tail: &str,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.open(head);
        let result = body(self);
        self.close(tail);
        result
    }

    /// Goes on from the block before with `head`, which is `else` or `else if …`.
    pub fn chain<T>(&mut self, head: &str, body: impl FnOnce(&mut Self) -> T) -> T {
        self.reopen(head);
        let result = body(self);
        self.close("");
        result
    }

    /// A block between empty lines, with the comments and attributes that were just written.
    pub fn item<T>(&mut self, head: &str, body: impl FnOnce(&mut Self) -> T) -> T {
        self.gap_above_attributes();
        let result = self.block(head, body);
        self.gap();
        result
    }

    /// As [`item`](Self::item), with a `where` clause if there are `bounds`.
    pub fn item_where(&mut self, head: &str, bounds: &[String], body: impl FnOnce(&mut Self)) {
        self.gap_above_attributes();
        if bounds.is_empty() {
            self.open(head);
        } else {
            self.line(head);
            self.lines.push(Line::Open("where".to_owned()));
            self.list(bounds);
            self.lines.push(Line::Reopen("{".to_owned()));
        }
        body(self);
        self.close("");
        self.gap();
    }

    /// As [`item`](Self::item), for a function.
    pub fn function<T>(&mut self, signature: Signature, body: impl FnOnce(&mut Self) -> T) -> T {
        self.gap_above_attributes();
        self.lines.push(Line::Signature(signature));
        let result = body(self);
        self.close("");
        self.gap();
        result
    }

    /// An arm of a `match`. One that is a single expression gets no block.
    pub fn arm(&mut self, pattern: &str, body: &Writer) {
        match body.lines.as_slice() {
            [Line::Code(only)] if !only.ends_with(';') => {
                self.line(format!("{pattern} => {only},"))
            }
            _ => self.block(&format!("{pattern} =>"), |out| out.append(body.clone())),
        }
    }

    /// `before[items]after`, in rows. They are not measured, so an item must be a number or as short.
    pub fn array<T: Display>(&mut self, before: &str, items: &[T], after: &str) {
        const ROW_ITEMS: usize = 16;
        const ROW_WIDTH: usize = 100;
        if items.len() <= ROW_ITEMS {
            let items: Vec<String> = items.iter().map(T::to_string).collect();
            return self.line(format!("{before}[{}]{after}", items.join(", ")));
        }
        self.lines.push(Line::Open(format!("{before}[")));
        let (mut row, mut count) = (String::with_capacity(WIDTH), 0);
        for (at, item) in items.iter().enumerate() {
            _ = write!(row, "{item}, ");
            count += 1;
            if count == ROW_ITEMS || row.len() > ROW_WIDTH || at + 1 == items.len() {
                self.lines.push(Line::Fixed(row.trim_end().to_owned()));
                row.clear();
                count = 0;
            }
        }
        self.lines.push(Line::Close(format!("]{after}")));
    }

    /// A line with a string literal of `text`, which goes on over as many lines as it takes.
    pub fn string(&mut self, before: &str, text: &str, after: &str) {
        self.lines.push(Line::Literal([before, text, after].map(str::to_owned)));
    }

    /// The user's lines, which keep their indents relative to one another.
    pub fn user_lines(&mut self, mut lines: Vec<UserLine>) {
        let indent = |text: &str| text.len() - text.trim_start_matches([' ', '\t']).len();
        // The first line began after a bracket, so its indent says nothing.
        let others = lines.iter().skip(1).filter(|line| indent(&line.text) < line.text.len());
        let common = others.map(|line| indent(&line.text)).min().unwrap_or(0);
        for (at, line) in lines.iter_mut().enumerate() {
            let own = indent(&line.text);
            let rest = &line.text[if at == 0 { own } else { own.min(common) }..];
            line.text = rest.trim_end_matches([' ', '\t']).to_owned();
        }
        let as_line =
            |line: UserLine| if line.text.is_empty() { Line::Gap } else { Line::User(line) };
        self.lines.extend(lines.into_iter().map(as_line));
    }

    /// `head { lines };`, where the braces were the user's too.
    pub fn user_block(&mut self, head: &str, lines: Vec<UserLine>) {
        match lines.as_slice() {
            [] => self.line(format!("{head} {{}};")),
            [UserLine { text, place }] => {
                let text = text.trim_matches([' ', '\t']).to_owned();
                self.lines.push(Line::UserStatement(
                    head.to_owned(),
                    UserLine { text, place: place.clone() },
                ));
            }
            [first, .., last] => {
                let close = Line::Close(format!("}}; // {}", last.place));
                self.lines.push(Line::Open(format!("{head} {{ // {}", first.place)));
                self.user_lines(lines);
                self.lines.push(close);
            }
        }
    }

    pub fn append(&mut self, mut piece: Writer) {
        self.lines.append(&mut piece.lines);
    }

    /// The lines so far, before any is wrapped.
    pub fn line_count(&self) -> usize {
        self.lines.len()
    }

    /// The text of the file.
    pub fn finish(&self) -> String {
        page::lay_out(&self.lines)
    }

    fn open(&mut self, head: &str) {
        self.lines.push(Line::Open(format!("{head} {{")));
    }

    fn reopen(&mut self, head: &str) {
        if matches!(self.lines.last(), Some(Line::Close(_))) {
            self.lines.pop();
        }
        self.lines.push(Line::Reopen(format!("}} {head} {{")));
    }

    fn close(&mut self, tail: &str) {
        self.lines.push(Line::Close(format!("}}{tail}")));
    }

    fn gap_above_attributes(&mut self) {
        let mut at = self.lines.len();
        while at > 0
            && matches!(self.lines[at - 1], Line::Attribute(_) | Line::Doc(_) | Line::Comment(_))
        {
            at -= 1;
        }
        self.lines.insert(at, Line::Gap);
    }
}

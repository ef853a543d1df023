//! Lays lines out as text: indents, empty lines, and what to do with each kind that is too long.

use super::wrap::{self, Break};
use super::{Line, Signature, UserLine, WIDTH, braced};

/// Past this column a level takes half as much, and past the next nothing, which leaves room for code.
const DEEP_INDENT: usize = 56;
const MOST_INDENT: usize = 80;

struct Page {
    text: String,
    /// Enough for any indent.
    blanks: String,
    depth: usize,
    /// Nothing has been written in the innermost block.
    is_at_start: bool,
    wants_gap: bool,
}

pub fn lay_out(lines: &[Line]) -> String {
    let mut page = Page {
        text: String::new(),
        blanks: " ".repeat(MOST_INDENT),
        depth: 0,
        is_at_start: true,
        wants_gap: false,
    };
    for line in lines {
        page.add(line);
    }
    page.text
}

fn columns(text: &str) -> usize {
    text.chars().count()
}

impl Page {
    fn add(&mut self, line: &Line) {
        match line {
            Line::Code(text) | Line::Attribute(text) => self.code(text),
            Line::Fixed(text) | Line::Doc(text) => self.put(text),
            Line::Comment(text) => {
                self.fill("// ", &text.split(' ').collect::<Vec<_>>(), Self::put)
            }
            Line::Open(text) => {
                self.code(text);
                self.enter();
            }
            Line::Signature(signature) => {
                self.signature(signature);
                self.enter();
            }
            Line::Reopen(text) => {
                self.leave();
                self.code(text);
                self.enter();
            }
            Line::Close(text) => {
                let is_empty = self.is_at_start && self.text.ends_with("{\n");
                self.leave();
                if is_empty {
                    self.text.insert_str(self.text.len() - 1, text);
                } else {
                    self.put(text);
                }
            }
            Line::Gap => self.wants_gap = !self.is_at_start,
            Line::User(line) => self.user_line(line),
            Line::UserStatement(head, line) => self.user_statement(head, line),
            Line::Literal([before, text, after]) => self.literal(before, text, after),
        }
    }

    fn enter(&mut self) {
        self.depth += 1;
        self.is_at_start = true;
    }

    fn leave(&mut self) {
        self.depth -= 1;
        (self.is_at_start, self.wants_gap) = (false, false);
    }

    fn indent(&self) -> usize {
        let full = 4 * self.depth;
        if full <= DEEP_INDENT { full } else { MOST_INDENT.min((full + DEEP_INDENT) / 2) }
    }

    fn fits(&self, text: &str) -> bool {
        let room = WIDTH - self.indent();
        text.len() <= room || columns(text) <= room
    }

    fn put(&mut self, text: &str) {
        self.put_at(self.indent(), text);
    }

    fn put_at(&mut self, indent: usize, text: &str) {
        if self.wants_gap {
            self.text.push('\n');
        }
        (self.is_at_start, self.wants_gap) = (false, false);
        self.text.push_str(&self.blanks[..indent]);
        self.text.push_str(text);
        self.text.push('\n');
    }

    fn code(&mut self, text: &str) {
        if self.fits(text) {
            return self.put(text);
        }
        match wrap::find(text) {
            None => self.put(text),
            Some(Break::Alternatives(parts)) => self.fill("", &parts, Self::code),
            Some(Break::Brackets { before, items, after }) => {
                self.code(before);
                self.enter();
                if wrap::are_short(&items) {
                    self.fill(
                        "",
                        &items.iter().map(String::as_str).collect::<Vec<_>>(),
                        Self::code,
                    );
                } else {
                    items.iter().for_each(|item| self.code(item));
                }
                self.leave();
                self.code(after);
            }
        }
    }

    /// As many `words` on each line as fit after `prefix`. `write` gets each line.
    fn fill(&mut self, prefix: &str, words: &[&str], write: fn(&mut Self, &str)) {
        let room = WIDTH - self.indent();
        let (mut line, mut used) = (prefix.to_owned(), prefix.len());
        for (at, word) in words.iter().enumerate() {
            let length = columns(word);
            if at > 0 && used + 1 + length > room {
                write(self, line.trim_end());
                (line, used) = (prefix.to_owned(), prefix.len());
            } else if at > 0 {
                line.push(' ');
                used += 1;
            }
            line.push_str(word);
            used += length;
        }
        write(self, line.trim_end());
    }

    fn signature(&mut self, signature: &Signature) {
        let (before, after) = signature.ends();
        let whole = format!("{before}{}{after}", signature.parameters.join(", "));
        if self.fits(&whole) || signature.parameters.is_empty() {
            return self.code(&whole);
        }
        self.code(&before);
        self.enter();
        for parameter in &signature.parameters {
            self.code(&format!("{parameter},"));
        }
        self.leave();
        self.code(&after);
    }

    /// Where room is short, the place goes on the line above, and then the indent gives way.
    fn user_line(&mut self, UserLine { text, place }: &UserLine) {
        let first = text.split('\n').next().unwrap_or_default();
        let indent = self.indent().min(WIDTH.saturating_sub(columns(first)));
        let end = match text.rsplit_once('\n') {
            Some((_, last)) => columns(last),
            None => indent + columns(text),
        };
        let remark = format!(" // {place}");
        if text.trim_start().starts_with("//") {
            self.put_at(indent, text);
        } else if end + columns(&remark) <= WIDTH || end > WIDTH {
            self.put_at(indent, &format!("{text}{remark}"));
        } else {
            self.put(remark.trim_start());
            self.put_at(indent, text);
        }
    }

    fn user_statement(&mut self, head: &str, line: &UserLine) {
        let whole = format!("{head} {}; // {}", braced(&line.text), line.place);
        if self.fits(&whole) {
            return self.put(&whole);
        }
        self.put(&format!("{head} {{ // {}", line.place));
        self.enter();
        self.user_line(line);
        self.leave();
        self.put("};");
    }

    fn literal(&mut self, before: &str, text: &str, after: &str) {
        let whole = format!("{before}{text:?}{after}");
        if self.fits(&whole) {
            return self.put(&whole);
        }
        let depth = self.depth;
        let mut line = format!("{before}\"");
        for character in text.chars() {
            let mut escaped = match character {
                '\'' => "'".to_owned(),
                _ => character.escape_debug().to_string(),
            };
            if self.indent() + line.len() + escaped.len() + 1 + after.len() > WIDTH {
                self.put(&(std::mem::take(&mut line) + "\\"));
                self.depth = depth + 1;
                // Rust drops the blanks after a `\` that ends a line.
                if character.is_whitespace() {
                    escaped = character.escape_unicode().to_string();
                }
            }
            line.push_str(&escaped);
        }
        self.put(&format!("{line}\"{after}"));
        self.depth = depth;
    }
}

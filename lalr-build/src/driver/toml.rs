//! A manifest as a tree, from the events of `toml_parser`. The `toml` crate builds a fuller one,
//! which would add a twentieth to every user's cold build.

use toml_parser::decoder::ScalarKind;
use toml_parser::parser::{Event, EventKind, RecursionGuard, parse_document};
use toml_parser::{ParseError, Raw};

use crate::base::diagnostic::Diagnostic;
use crate::base::problem::Problem;
use crate::base::sorted::SortedMap;
use crate::base::source::{Span, Spanned};

/// Tables and arrays within one another. It bounds the recursion of parsing and of dropping.
const DEEPEST: usize = 80;

pub type Table = SortedMap<String, Node>;

pub struct Node {
    pub key: Span,
    /// The value, or a table's header.
    pub span: Span,
    pub value: Value,
}

pub enum Value {
    Table(Table),
    String(String),
    /// An integer that is not negative.
    Count(usize),
    /// `[[name]]`. What it holds is left out.
    Tables,
    Other,
}

impl Node {
    pub fn get(&self, key: &str) -> Option<&Node> {
        let Value::Table(table) = &self.value else { return None };
        table.get(&key.to_owned())
    }

    pub fn as_str(&self) -> Option<&str> {
        if let Value::String(text) = &self.value { Some(text) } else { None }
    }

    fn table(span: Span) -> Self {
        Self { key: span, span, value: Value::Table(Table::new()) }
    }
}

/// The root table, or the first fault.
pub fn parse(text: &str) -> Result<Node, Diagnostic> {
    let (mut events, mut fault): (Vec<Event>, Option<ParseError>) = (Vec::new(), None);
    let tokens = toml_parser::Source::new(text).lex().into_vec();
    parse_document(&tokens, &mut RecursionGuard::new(&mut events, DEEPEST as u32), &mut fault);
    refuse(fault)?;
    let mut builder: Builder = Builder {
        text,
        root: Node::table(Span::default()),
        path: Vec::new(),
        open_tables: Vec::new(),
        open_arrays: 0,
        opening: Span::default(),
    };
    for event in &events {
        builder.take(event)?;
    }
    Ok(builder.root)
}

fn refuse(fault: Option<ParseError>) -> Result<(), Diagnostic> {
    let Some(fault) = fault else { return Ok(()) };
    let place: toml_parser::Span = fault.unexpected().unwrap_or_default();
    Err(Diagnostic::error(
        Problem::Manifest,
        Span::new(place.start(), place.end()),
        fault.description(),
    ))
}

struct Builder<'a> {
    text: &'a str,
    root: Node,
    /// The keys from the root to the next value.
    path: Vec<Spanned<String>>,
    /// The length of the path to the last header's table, and to each open inline table.
    open_tables: Vec<usize>,
    open_arrays: usize,
    /// The bracket that began the header or the outermost array.
    opening: Span,
}

impl Builder<'_> {
    fn take(&mut self, event: &Event) -> Result<(), Diagnostic> {
        let span: Span = Span::new(event.span().start(), event.span().end());
        let raw: Raw = Raw::new_unchecked(&self.text[span.range()], event.encoding(), event.span());
        match (event.kind(), self.open_arrays) {
            (EventKind::ArrayOpen, 0) => (self.open_arrays, self.opening) = (1, span),
            (EventKind::ArrayOpen, _) => self.open_arrays += 1,
            (EventKind::ArrayClose, 1) => {
                self.open_arrays = 0;
                self.put(Value::Other, self.opening.to(span))?;
                self.end_value();
            }
            (EventKind::ArrayClose, 2..) => self.open_arrays -= 1,
            (_, 1..) => {}
            (EventKind::StdTableOpen | EventKind::ArrayTableOpen, _) => {
                self.path.clear();
                self.open_tables.clear();
                self.opening = span;
            }
            (EventKind::StdTableClose, _) => {
                self.open(Value::Table(Table::new()), self.opening.to(span))?
            }
            (EventKind::ArrayTableClose, _) => self.open(Value::Tables, self.opening.to(span))?,
            (EventKind::InlineTableOpen, _) => self.open(Value::Table(Table::new()), span)?,
            (EventKind::InlineTableClose, _) => {
                self.open_tables.pop();
                self.end_value();
            }
            (EventKind::SimpleKey, _) if self.path.len() == DEEPEST => {
                return Err(Diagnostic::error(
                    Problem::Manifest,
                    span,
                    "this key is nested too deeply",
                ));
            }
            (EventKind::SimpleKey, _) => self.path.push(Spanned { value: key(raw)?, span }),
            (EventKind::Scalar, _) => {
                self.put(scalar(raw)?, span)?;
                self.end_value();
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, table: Value, span: Span) -> Result<(), Diagnostic> {
        self.open_tables.push(self.path.len());
        self.put(table, span)
    }

    fn end_value(&mut self) {
        self.path.truncate(self.open_tables.last().copied().unwrap_or(0));
    }

    /// Puts `value` at the end of the path, with new tables on the way to it.
    fn put(&mut self, value: Value, span: Span) -> Result<(), Diagnostic> {
        let (mut node, mut is_new): (&mut Node, bool) = (&mut self.root, false);
        for key in &self.path {
            let table: &mut Table = match &mut node.value {
                Value::Table(table) => table,
                Value::Tables => return Ok(()),
                _ => {
                    return Err(Diagnostic::error(
                        Problem::Manifest,
                        key.span,
                        "the key before this is no table",
                    ));
                }
            };
            is_new = !table.contains_key(&key.value);
            node = table.or_insert(key.value.clone(), Node::table(key.span));
        }
        match (&node.value, &value) {
            _ if is_new => (node.value, node.span) = (value, span),
            (Value::Table(_), Value::Table(_)) | (Value::Tables, Value::Tables) => {}
            _ => {
                return Err(Diagnostic::error(
                    Problem::Manifest,
                    span,
                    "this key already has a value",
                ));
            }
        }
        Ok(())
    }
}

fn key(raw: Raw) -> Result<String, Diagnostic> {
    let (mut name, mut fault): (String, Option<ParseError>) = (String::new(), None);
    raw.decode_key(&mut name, &mut fault);
    refuse(fault)?;
    Ok(name)
}

fn scalar(raw: Raw) -> Result<Value, Diagnostic> {
    let (mut text, mut fault): (String, Option<ParseError>) = (String::new(), None);
    let kind: ScalarKind = raw.decode_scalar(&mut text, &mut fault);
    refuse(fault)?;
    Ok(match kind {
        ScalarKind::String => Value::String(text),
        ScalarKind::Integer(radix) => {
            usize::from_str_radix(&text, radix.value()).map_or(Value::Other, Value::Count)
        }
        _ => Value::Other,
    })
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::{Node, Value, parse};

    /// A line `path = value` for each leaf.
    fn leaves(node: &Node, path: &str) -> String {
        match &node.value {
            Value::Table(table) => {
                table.iter().map(|(key, inner)| leaves(inner, &format!("{path}/{key}"))).collect()
            }
            Value::String(text) => format!("{path} = {text:?}\n"),
            Value::Count(count) => format!("{path} = {count}\n"),
            Value::Tables | Value::Other => format!("{path}\n"),
        }
    }

    #[test]
    fn every_spelling_of_a_table_gives_one_tree() {
        for text in [
            "[a.b]\nc = 16\n[a.b.'d.y']\ne = 'x'\n[a]\nf = true",
            "a.b.c = 0x10\na.b.\"d\\u002ey\".e = \"\"\"x\"\"\"\na.f = -1",
            "a = { b = { c = 1_6, 'd.y' = { e = 'x' } }, f = [[1], { g = [2] }] }",
            "[[a.f]]\ng = 1\n[[a.f]]\ng = { h = 2 }\n[a.f.i]\n[a]\nb = { c = +16, 'd.y'.e = 'x' }",
        ] {
            let found = leaves(&parse(text).unwrap(), "");
            assert_eq!(found, "/a/b/c = 16\n/a/b/d.y/e = \"x\"\n/a/f\n", "{text}");
        }
    }

    #[test]
    fn a_fault_has_its_place() {
        let place = |text: &str| parse(text).err().unwrap().labels[0].0.start;
        assert_eq!(place("a = 1\na = 2"), 10);
        assert_eq!(place("a = 1\na.b = 2"), 8);
        assert_eq!(place("a = 1\nb = fast"), 10);
        assert_eq!(place("[a"), 2);
        let sixty = ["a"; 60].join(".");
        assert_eq!(place(&format!("[{sixty}]\n{sixty} = 1")), "[]\n".len() + sixty.len() + 2 * 20);
        assert_eq!(place(&format!("a = {}", "[".repeat(100_000))), 84);
    }
}

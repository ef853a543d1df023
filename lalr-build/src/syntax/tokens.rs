//! Cuts a grammar file into tokens.

use super::Key;
use super::code::{self, Block, Piece, Quoting, Until};
use super::cursor::{Cursor, leading};
use super::stray::stray;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::limits;
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};

#[derive(Clone, Debug)]
pub enum Token {
    Symbol(Key),
    /// Without the `%`, and with `-` for `_`.
    Directive(String),
    Number(usize),
    /// `<type>`
    Tag(String),
    /// `-> Type`, up to the colon.
    Arrow(String),
    /// `[name]`
    Label(String),
    /// `/pattern/`
    Pattern(String),
    Braces(Block),
    /// `%{ … %}`
    Prologue(Block),
    /// `%raw( … )`
    Raw(Block),
    /// The second `%%` and all after it.
    Epilogue(Block),
    Mark(&'static str),
    End,
}

const MARKS: [&str; 12] = ["%%", "**", "++", ":", ";", "|", "=", "(", ")", "?", "*", "+"];

pub struct Tokens<'a> {
    text: &'a str,
    at: usize,
    quoting: Quoting,
    in_rules: bool,
    /// grmtools writes the rest of the line as a type, with no brackets around it.
    bare_type_follows: bool,
    words: usize,
    /// Where the line of the last stray character ends. One is enough for a line.
    strays_until: usize,
    /// The first comma among the rules. Yacc takes it for a blank.
    pub comma: Option<Span>,
    pub diagnostics: Diagnostics,
    /// A fault swallowed the rest of the file, so what seems to be missing may not be.
    pub is_cut_short: bool,
}

impl<'a> Cursor<'a> for Tokens<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn advance(&mut self, bytes: usize) {
        self.at += bytes;
    }
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, quoting: Quoting) -> Self {
        let diagnostics = Diagnostics::default();
        Self {
            text,
            at: 0,
            quoting,
            in_rules: false,
            bare_type_follows: false,
            words: 0,
            strays_until: 0,
            comma: None,
            diagnostics,
            is_cut_short: false,
        }
    }

    /// The next token. Faults on the way to it go to `diagnostics`.
    pub fn next(&mut self) -> Spanned<Token> {
        loop {
            self.take_while(|c| c.is_ascii_whitespace() || matches!(c, '\x0b' | '\x1a'));
            let start = self.at;
            match self.token(start).and_then(|token| self.within_limits(token, start)) {
                Ok(Some(value)) => return Spanned { value, span: Span::new(start, self.at) },
                Ok(None) => {}
                Err(fault) => self.diagnostics.push(fault),
            }
            if self.diagnostics.len() > Diagnostics::MOST_SHOWN {
                self.give_up();
            }
        }
    }

    fn within_limits(
        &mut self,
        token: Option<Token>,
        start: usize,
    ) -> Result<Option<Token>, Diagnostic> {
        self.words += match &token {
            None | Some(Token::End) => return Ok(token),
            Some(
                Token::Braces(block)
                | Token::Raw(block)
                | Token::Prologue(block)
                | Token::Epilogue(block),
            ) => 1 + block.pieces.iter().filter(|piece| !matches!(piece, Piece::Text(_))).count(),
            Some(_) => 1,
        };
        let is_word = matches!(
            token,
            Some(Token::Symbol(_) | Token::Tag(_) | Token::Arrow(_) | Token::Label(_))
        );
        let fault = if is_word && self.at - start > limits::WORD_BYTES {
            too_long(Span::new(start, self.at))
        } else if self.words > limits::WORDS {
            too_many_words(Span::new(start, self.at))
        } else {
            return Ok(token);
        };
        self.give_up();
        Err(fault)
    }

    fn give_up(&mut self) {
        self.at = self.text.len();
        self.is_cut_short = true;
    }

    fn fault(&self, start: usize, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Problem::Syntax, Span::new(start, self.at), message)
    }

    /// `None` is a comment, a comma, or a fault that needs no second report.
    fn token(&mut self, start: usize) -> Result<Option<Token>, Diagnostic> {
        let Some(first) = self.rest().chars().next() else { return Ok(Some(Token::End)) };
        if std::mem::take(&mut self.bare_type_follows) {
            let line = self.take_while(|c| c != '\n');
            return Ok(Some(Token::Tag(line.trim_end().to_owned())));
        }
        let token = match first {
            ',' if self.eat(",") => {
                if self.in_rules {
                    self.comma.get_or_insert(Span::new(start, self.at));
                }
                return Ok(None);
            }
            '/' | '#' if self.eat("//") || self.eat("#line ") => {
                self.take_while(|c| c != '\n');
                return Ok(None);
            }
            '/' if self.eat("/*") => return self.comment(start).map(|()| None),
            '/' => Token::Pattern(self.pattern(start)?),
            '{' if self.eat("{") => Token::Braces(self.block(start, Until::Brace)?),
            '%' if self.eat("%{") => Token::Prologue(self.block(start, Until::PercentBrace)?),
            '%' if self.in_rules && self.eat("%%") => Token::Epilogue(self.epilogue(start)),
            '%' if !self.rest().starts_with("%%") => self.directive(start)?,
            '<' if self.eat("<") => Token::Tag(self.type_until(start, '>')?),
            '-' if self.eat("->") => Token::Arrow(self.type_until(start, ':')?),
            '[' if self.eat("[") => Token::Label(self.label(start)?),
            '\'' | '"' => Token::Symbol(self.literal()?),
            '_' if self.rest().starts_with("_(\"") => {
                self.at += 2;
                let translated = self.literal()?;
                if !self.eat(")") {
                    return Err(self.fault(start, "this `_(` is never closed"));
                }
                Token::Symbol(translated)
            }
            '0'..='9' => Token::Number(self.number(start)?),
            _ if first.is_alphabetic() || matches!(first, '_' | '.') => {
                Token::Symbol(Key::Name(self.name().to_owned()))
            }
            _ => {
                let Some(mark) = MARKS.into_iter().find(|mark| self.eat(mark)) else {
                    self.at += first.len_utf8();
                    return self.stray(first, start).map_or(Ok(None), Err);
                };
                self.in_rules |= mark == "%%";
                Token::Mark(mark)
            }
        };
        Ok(Some(token))
    }

    fn stray(&mut self, character: char, start: usize) -> Option<Diagnostic> {
        (start >= self.strays_until).then(|| {
            self.strays_until = self.at + self.rest().find('\n').unwrap_or(self.rest().len());
            stray(character, start)
        })
    }

    fn name(&mut self) -> &'a str {
        let name = self.take_while(|c| c.is_alphanumeric() || matches!(c, '_' | '.' | '-'));
        match name.strip_suffix('-') {
            Some(before_arrow) if self.rest().starts_with('>') => {
                self.at -= 1;
                before_arrow
            }
            _ => name,
        }
    }

    fn comment(&mut self, start: usize) -> Result<(), Diagnostic> {
        let Some(length) = self.rest().find("*/") else {
            let fault = self.fault(start, "this comment is never closed");
            self.give_up();
            return Err(fault);
        };
        self.at += length + 2;
        Ok(())
    }

    fn directive(&mut self, start: usize) -> Result<Token, Diagnostic> {
        self.at += 1;
        let old_spellings = [("<", "left"), (">", "right"), ("=", "prec"), ("?", "?")];
        if let Some((_, name)) = old_spellings.into_iter().find(|(sign, _)| self.eat(sign)) {
            return Ok(Token::Directive(name.to_owned()));
        }
        match self.name() {
            "" => Err(stray('%', start)),
            "raw" => {
                self.take_while(|c| c == ' ');
                if !self.eat("(") {
                    return Err(self.fault(start, "`%raw` takes a count, as in `%raw($2)`"));
                }
                self.block(start, Until::Parenthesis).map(Token::Raw)
            }
            name => {
                let has_word_next = self
                    .rest()
                    .trim_start()
                    .starts_with(|c: char| c.is_alphabetic() || "_(&'".contains(c));
                self.bare_type_follows = has_word_next
                    && matches!(name, "actiontype" | "parse-generics" | "parse-param");
                Ok(Token::Directive(name.replace('_', "-")))
            }
        }
    }

    fn block(&mut self, start: usize, until: Until) -> Result<Block, Diagnostic> {
        let block = code::scan(self.text, Span::new(start, self.at), until, self.quoting);
        match &block {
            Ok(block) => self.at = block.span.end,
            Err(_) => self.give_up(),
        }
        block
    }

    /// Nothing depends on the epilogue's quotes, so a fault in it is left to its compiler.
    fn epilogue(&mut self, start: usize) -> Block {
        let (open, rest) = (Span::new(start, self.at), self.rest());
        self.at = self.text.len();
        code::scan(self.text, open, Until::EndOfFile, self.quoting).unwrap_or_else(|_| Block {
            span: Span::new(start, self.at),
            pieces: vec![Piece::Text(rest.to_owned())],
        })
    }

    /// Reads a type and the `closer` that stands outside all of its brackets.
    fn type_until(&mut self, start: usize, closer: char) -> Result<String, Diagnostic> {
        let inside = self.at;
        let mut depth = 0_usize;
        loop {
            if self.eat("->") || self.eat("::") {
                continue;
            }
            match self.rest().chars().next() {
                Some(next) if next == closer && depth == 0 => {
                    self.at += 1;
                    return Ok(self.text[inside..self.at - 1].trim().to_owned());
                }
                Some('%') | None => break,
                Some(next) => {
                    self.at += next.len_utf8();
                    depth += usize::from(next == '<');
                    depth = depth.saturating_sub(usize::from(next == '>'));
                }
            }
        }
        // What follows the bracket is read as if that were not there.
        self.at = inside;
        let opening = Span::new(start, inside);
        Err(Diagnostic::error(
            Problem::Syntax,
            opening,
            format!("this type has no `{closer}` after it"),
        ))
    }

    fn label(&mut self, start: usize) -> Result<String, Diagnostic> {
        self.take_while(char::is_whitespace);
        let name = self.name();
        self.take_while(char::is_whitespace);
        if name.is_empty() || !self.eat("]") {
            let fault = self.fault(start, "brackets hold one name, as in `expr[left]`");
            self.stray('[', start);
            return Err(fault.help("an optional part is written `( … )?`"));
        }
        Ok(name.to_owned())
    }

    fn number(&mut self, start: usize) -> Result<usize, Diagnostic> {
        let radix = if self.eat("0x") || self.eat("0X") { 16 } else { 10 };
        let digits = self.take_while(|c| c.is_ascii_alphanumeric());
        usize::from_str_radix(digits, radix).map_err(|_| self.fault(start, "invalid number"))
    }

    /// The pattern keeps its text, `\/` too, so that offsets in it are offsets in the file.
    fn pattern(&mut self, start: usize) -> Result<String, Diagnostic> {
        let line = &self.text[start + 1..];
        let (mut is_escaped, mut in_class) = (false, false);
        let end = line.find(|next| {
            let ends = next == '\n' || next == '/' && !is_escaped;
            in_class = if is_escaped { in_class } else { next == '[' || in_class && next != ']' };
            is_escaped = next == '\\' && !is_escaped;
            ends
        });
        let pattern = &line[..end.unwrap_or(line.len())];
        self.at += 1 + pattern.len();
        let fault = match self.eat("/") {
            true if !in_class => return Ok(pattern.to_owned()),
            true => self.fault(start, "this pattern ends inside `[…]`"),
            false => self.fault(start, "this pattern is never closed"),
        };
        self.take_while(|c| c != '\n');
        Err(fault.help(
            "a pattern stands between slashes on one line, and a slash inside it is written `\\/`",
        ))
    }

    fn literal(&mut self) -> Result<Key, Diagnostic> {
        let start = self.at;
        let quote = if self.rest().starts_with('"') { "\"" } else { "'" };
        self.at += 1;
        let mut bytes: Vec<u8> = Vec::new();
        loop {
            bytes.extend(self.take_while(|c| !quote.contains(c) && c != '\\' && c != '\n').bytes());
            if self.eat(quote) {
                break;
            }
            if !self.eat("\\") {
                return Err(self.fault(start, "this quote is never closed"));
            }
            // A string follows Rust in `"\x0dA"`, and a character follows C in `'\x041'`.
            if let Err(fault) = self.escape(&mut bytes, if quote == "'" { 8 } else { 2 }) {
                self.diagnostics.push(fault);
                bytes.push(b'?');
            }
        }
        match (quote, bytes.is_empty()) {
            ("'", true) => Err(self.fault(start, "this literal is empty")),
            ("'", false) => Ok(Key::Character(bytes)),
            _ => Ok(Key::String(bytes)),
        }
    }

    /// Reads C's escapes and Rust's `\u{…}`, after the backslash.
    fn escape(&mut self, bytes: &mut Vec<u8>, most_hex: usize) -> Result<(), Diagnostic> {
        const NAMED: (&str, &[u8]) = ("abfnrtv\\'\"?", b"\x07\x08\x0c\n\r\t\x0b\\'\"?");
        let start = self.at - 1;
        let next = self.rest().chars().next().filter(|&c| c != '\n');
        let mut push_character = |code: Option<u32>| {
            code.and_then(char::from_u32).map(|c| bytes.extend(c.to_string().bytes()))
        };
        let pushed = if self.eat("u{") {
            push_character(self.digits(16, 6).filter(|_| self.eat("}")))
        } else if self.eat("u") {
            push_character(self.digits(16, 4).filter(|_| self.at == start + 6))
        } else if self.eat("U") {
            push_character(self.digits(16, 8).filter(|_| self.at == start + 10))
        } else {
            let code = if self.eat("x") {
                self.digits(16, most_hex)
            } else if next.is_some_and(|c| c.is_digit(8)) {
                self.digits(8, 3)
            } else {
                self.at += next.map_or(0, char::len_utf8);
                next.and_then(|c| NAMED.0.find(c)).map(|at| NAMED.1[at].into())
            };
            code.and_then(|code| u8::try_from(code).ok()).map(|byte| bytes.push(byte))
        };
        pushed.ok_or_else(|| {
            self.fault(start, "invalid escape")
                .help(r"the escapes are C's, such as `\n`, `\\` and `\x7f`, and `\u{e9}`")
        })
    }

    fn digits(&mut self, radix: u32, most: usize) -> Option<u32> {
        let rest = self.rest();
        let count = leading(rest, &|c| c.is_digit(radix)).len().min(most);
        self.at += count;
        u32::from_str_radix(&rest[..count], radix).ok()
    }
}

pub fn too_many_words(span: Span) -> Diagnostic {
    Diagnostic::error(
        Problem::Syntax,
        span,
        format!("the file has more words than the limit of {}", limits::WORDS),
    )
}

pub fn too_long(span: Span) -> Diagnostic {
    Diagnostic::error(
        Problem::Syntax,
        span,
        format!("this is longer than the limit of {} bytes", limits::WORD_BYTES),
    )
}

//! The reader's place among the tokens, and the file's three sections.

use super::code::{Block, Quoting};
use super::tokens::{Token, Tokens};
use super::{File, Key, Language, Mention, Settings, language};
use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};

pub struct Reader<'a> {
    pub text: &'a str,
    /// Reversed, so that the next token is the last. `End` is never taken.
    ahead: Vec<Spanned<Token>>,
    /// The span of the token taken last.
    pub previous: Span,
    /// The directives so far that a file can have only once.
    pub given: Vec<(String, Span)>,
    /// Each variable of ours that `%define` has set, with its value.
    pub defined: Vec<(&'static str, Spanned<usize>)>,
    /// Warnings of what is passed over. In a file written for this generator, they block it.
    pub doubts: Vec<Diagnostic>,
    pub file: File,
    pub diagnostics: Diagnostics,
}

pub type Read<T> = Result<T, Diagnostic>;

pub fn read(text: &str, quoting: Quoting) -> (File, Diagnostics) {
    let mut tokens = Tokens::new(text, quoting);
    let mut ahead = vec![tokens.next()];
    while !matches!(ahead[ahead.len() - 1].value, Token::End) {
        ahead.push(tokens.next());
    }
    ahead.reverse();
    let mut reader = Reader {
        text,
        ahead,
        previous: Span::default(),
        given: Vec::new(),
        defined: Vec::new(),
        doubts: Vec::new(),
        file: File::default(),
        diagnostics: Diagnostics::default(),
    };
    reader.sections();
    if let Some(comma) = tokens.comma {
        let doubt: Diagnostic =
            Diagnostic::warning(Problem::Syntax, comma, "a comma among the rules is no token");
        reader.doubts.push(doubt.help("write `','` for the token, and a blank between symbols"));
    }
    reader.conclude();
    // What the reader says of a line with a broken token is only an echo of that fault.
    let line_start = |found: &Diagnostic| text[..found.labels[0].0.start].rfind('\n');
    let broken_lines: Vec<Option<usize>> =
        tokens.diagnostics.iter().map(line_start).collect::<Vec<_>>();
    for found in reader.diagnostics.iter() {
        if !tokens.is_cut_short
            && (broken_lines.is_empty() || !broken_lines.contains(&line_start(found)))
        {
            tokens.diagnostics.push(found.clone());
        }
    }
    (reader.file, tokens.diagnostics)
}

impl Reader<'_> {
    /// Draws the conclusions that depend on the whole file.
    fn conclude(&mut self) {
        let settings: &mut Settings = &mut self.file.settings;
        if settings.foreign_tags.is_some() {
            settings.language = Language::Foreign;
        }
        for mut doubt in std::mem::take(&mut self.doubts) {
            if settings.language == Language::Rust {
                doubt.severity = Severity::Blocker;
            }
            self.diagnostics.push(doubt);
        }
    }

    fn sections(&mut self) {
        let mut in_rules = false;
        while self.diagnostics.len() <= 10 * Diagnostics::MOST_SHOWN {
            let remaining = self.ahead.len();
            let outcome = match self.peek() {
                Token::End => break,
                Token::Directive(_) => self.directive(),
                Token::Mark(";" | "%%") | Token::Prologue(_) | Token::Epilogue(_) => {
                    match self.take().value {
                        Token::Prologue(block) | Token::Epilogue(block) => self.items(block),
                        mark => in_rules |= matches!(mark, Token::Mark("%%")),
                    }
                    Ok(())
                }
                _ if self.at_rule_head() => {
                    if !std::mem::replace(&mut in_rules, true) {
                        let fault = Diagnostic::error(
                            Problem::Syntax,
                            self.span(),
                            "a rule among the declarations",
                        );
                        self.diagnostics.push(fault.help("put a line `%%` before the first rule"));
                    }
                    self.rule_group()
                }
                Token::Symbol(Key::Name(name)) if in_rules => {
                    let fault = Diagnostic::error(
                        Problem::Syntax,
                        self.span(),
                        format!("expected `:` after `{name}`"),
                    );
                    Err(fault.help("a rule is written `name : symbols ;`, and goes on after `|`"))
                }
                _ if in_rules => Err(self.expected("a rule, such as `name : symbols ;`")),
                _ => Err(self.expected("a directive or `%%`")),
            };
            if let Err(fault) = outcome {
                self.diagnostics.push(fault);
                self.recover(remaining, in_rules);
            }
        }
        if self.file.rules.is_empty() && self.diagnostics.stop_at(Severity::Error).is_ok() {
            let fault =
                Diagnostic::error(Problem::Syntax, self.previous, "the grammar has no rules");
            self.diagnostics.push(fault.help("rules follow a line `%%`, as in `list : 'x' ;`"));
        }
    }

    /// Skips to where something new begins, and at least one token since `remaining` were left.
    fn recover(&mut self, remaining: usize, in_rules: bool) {
        if self.ahead.len() == remaining {
            self.take();
        }
        loop {
            match self.peek() {
                Token::End | Token::Epilogue(_) | Token::Prologue(_) => return,
                Token::Mark("%%") => return,
                Token::Directive(_) if !in_rules => return,
                _ if self.at_rule_head() => return,
                _ => drop(self.take()),
            }
        }
    }

    pub fn items(&mut self, block: Block) {
        if language::has_foreign_line(&block) {
            self.suspect_foreign();
        }
        self.file.settings.items.push(block);
    }

    /// Notes a sign of another language, which counts for less than a directive of our own.
    pub fn suspect_foreign(&mut self) {
        if self.file.settings.language == Language::Unknown {
            self.file.settings.language = Language::Foreign;
        }
    }

    fn peek_at(&self, distance: usize) -> &Spanned<Token> {
        &self.ahead[self.ahead.len().saturating_sub(distance + 1)]
    }

    pub fn peek(&self) -> &Token {
        &self.peek_at(0).value
    }

    /// The span of the next token.
    pub fn span(&self) -> Span {
        self.peek_at(0).span
    }

    pub fn take(&mut self) -> Spanned<Token> {
        if self.ahead.len() == 1 {
            return self.ahead[0].clone();
        }
        self.previous = self.span();
        self.ahead.remove(self.ahead.len() - 1)
    }

    /// Takes the next token if `pick` makes something of it.
    pub fn take_if<T>(&mut self, pick: impl Fn(&Token) -> Option<T>) -> Option<Spanned<T>> {
        let value = pick(self.peek())?;
        Some(Spanned { value, span: self.take().span })
    }

    pub fn eat(&mut self, mark: &str) -> bool {
        self.take_if(|next| matches!(next, Token::Mark(m) if *m == mark).then_some(())).is_some()
    }

    /// Semicolons are optional, so only `name :` shows that a rule has ended.
    pub fn at_rule_head(&self) -> bool {
        let colon = if matches!(self.peek_at(1).value, Token::Label(_)) { 2 } else { 1 };
        matches!(self.peek(), Token::Symbol(Key::Name(_)))
            && matches!(self.peek_at(colon).value, Token::Mark(":") | Token::Arrow(_))
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let span = self.span();
        let (span, found) = match self.peek() {
            Token::End => (self.previous, "the end of the file".to_owned()),
            // The fault is in what is unfinished, not in what begins here.
            Token::Epilogue(_) | Token::Mark("%%") => (self.previous, "`%%`".to_owned()),
            Token::Directive(name) => (self.previous, format!("`%{name}`")),
            Token::Braces(_) | Token::Prologue(_) => (span, "a block of code".to_owned()),
            _ => (span, format!("`{}`", &self.text[span.range()])),
        };
        Diagnostic::error(Problem::Syntax, span, format!("expected {what}, found {found}"))
    }

    /// Takes a symbol that does not begin a rule.
    pub fn mention(&mut self) -> Option<Mention> {
        if self.at_rule_head() { None } else { self.any_mention() }
    }

    pub fn any_mention(&mut self) -> Option<Mention> {
        let Spanned { value: key, span } = self
            .take_if(|next| if let Token::Symbol(key) = next { Some(key.clone()) } else { None })?;
        let spelling = &self.text[span.range()];
        let spelling = spelling.strip_prefix("_(").map_or(spelling, |s| s.trim_end_matches(')'));
        Some(Mention { key, spelling: spelling.to_owned(), span })
    }

    pub fn braces(&mut self) -> Option<Block> {
        let pick = |next: &Token| if let Token::Braces(b) = next { Some(b.clone()) } else { None };
        self.take_if(pick).map(|block| block.value)
    }

    pub fn required_braces(&mut self) -> Read<Block> {
        self.braces().ok_or_else(|| self.expected("`{`"))
    }

    pub fn number(&mut self) -> Option<Spanned<usize>> {
        self.take_if(|next| if let Token::Number(number) = next { Some(*number) } else { None })
    }

    pub fn required_number(&mut self) -> Read<Spanned<usize>> {
        self.number().ok_or_else(|| self.expected("a number"))
    }

    pub fn pattern(&mut self) -> Option<Spanned<String>> {
        self.take_if(|next| if let Token::Pattern(text) = next { Some(text.clone()) } else { None })
    }

    pub fn tag(&mut self) -> Option<Spanned<String>> {
        self.take_if(|next| if let Token::Tag(tag) = next { Some(tag.clone()) } else { None })
    }
}

//! Groups the leaves into nodes. It judges only the order of tokens, and not their values.

mod arguments;
mod rules;

use crate::base::diagnostic::Diagnostic;
use crate::base::problem::Problem;
use crate::base::source::Span;
use crate::syntax::token::Token;
use crate::syntax::tree::{Builder, Kind, Leaf, Parsed};
use crate::syntax::{Key, Tree};

pub fn parse(text: &str, leaves: Vec<Leaf>) -> Tree {
    let tokens: Vec<&Leaf> = leaves.iter().filter(|leaf| !leaf.token.is_trivia()).collect();
    let mut parser = Parser {
        text,
        ahead: &tokens,
        previous: Span::default(),
        in_rules: false,
        builder: Builder::new(text),
    };
    while let Some(next) = parser.peek() {
        if parser.item(next).is_err() && !parser.can_resume() {
            parser.builder.open(Kind::Skipped, parser.span().start);
            parser.skip();
            parser.builder.close(parser.previous.end);
        }
    }
    Tree { root: parser.builder.finish(), leaves }
}

struct Parser<'a> {
    text: &'a str,
    ahead: &'a [&'a Leaf],
    /// The span of the token taken last.
    previous: Span,
    in_rules: bool,
    builder: Builder,
}

impl<'a> Parser<'a> {
    /// Takes at least the `next` token.
    fn item(&mut self, next: &Token) -> Parsed {
        match next {
            Token::Directive(name) => self.outer_directive(name),
            Token::Mark(";" | "%%") | Token::Prologue(_) | Token::Epilogue(_) => {
                self.in_rules |= matches!(next, Token::Mark("%%"));
                self.take();
                Ok(())
            }
            _ if self.at_rule_head() => {
                self.in_rules = true;
                self.node(Kind::Rule, Self::rule)
            }
            _ => {
                let fault = match next {
                    Token::Symbol(Key::Name(name)) if self.in_rules => self.missing_colon(name),
                    _ if self.in_rules => self.expected("a rule, such as `name : symbols ;`"),
                    _ => self.expected("a directive or `%%`"),
                };
                self.node(Kind::Skipped, |parser| {
                    parser.take();
                    parser.skip();
                    parser.builder.fail(fault)
                })
            }
        }
    }

    fn missing_colon(&self, name: &str) -> Diagnostic {
        let span = self.span();
        let fault =
            Diagnostic::error(Problem::MissingColon, span, format!("expected `:` after `{name}`"))
                .help("a rule is written `name : symbols ;`, and goes on after `|`");
        // Further in its line, the name may as well begin an alternative that lacks its `|`.
        let begins_line = self.text[..span.start].ends_with('\n');
        match self.ahead.get(1) {
            Some(Leaf { token: Token::Mark("="), span }) => fault.edit(*span, ":"),
            Some(Leaf { token: Token::Symbol(_) | Token::Mark("("), .. }) if begins_line => {
                fault.edit(Span::new(span.end, span.end), " :")
            }
            _ => fault,
        }
    }

    /// Whether something new begins here, so that reading can go on after a fault.
    fn can_resume(&self) -> bool {
        self.peek().is_none_or(|next| resumes(next, self.in_rules)) || self.at_rule_head()
    }

    fn skip(&mut self) {
        while !self.can_resume() {
            self.take();
        }
    }

    /// Makes a node of the tokens that `inside` takes.
    fn node(&mut self, kind: Kind, inside: impl FnOnce(&mut Self) -> Parsed) -> Parsed {
        self.builder.open(kind, self.span().start);
        let outcome = inside(self);
        self.builder.close(self.previous.end);
        outcome
    }

    fn peek_at(&self, distance: usize) -> Option<&'a Token> {
        self.ahead.get(distance).map(|leaf| &leaf.token)
    }

    fn peek(&self) -> Option<&'a Token> {
        self.peek_at(0)
    }

    /// The span of the next token.
    fn span(&self) -> Span {
        self.ahead.first().map_or(Span::new(self.text.len(), self.text.len()), |leaf| leaf.span)
    }

    fn take(&mut self) {
        if let Some((leaf, rest)) = self.ahead.split_first() {
            (self.previous, self.ahead) = (leaf.span, rest);
        }
    }

    fn take_if(&mut self, is_wanted: bool) -> bool {
        if is_wanted {
            self.take();
        }
        is_wanted
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.take_if(matches!(self.peek(), Some(Token::Mark(next)) if *next == mark))
    }

    /// Takes a symbol that does not begin a rule.
    fn symbol(&mut self) -> bool {
        self.take_if(self.at_symbol())
    }

    fn string(&mut self) -> bool {
        self.take_if(matches!(self.peek(), Some(Token::Symbol(Key::String(_)))))
    }

    fn braces(&mut self) -> bool {
        self.take_if(matches!(self.peek(), Some(Token::Braces(_))))
    }

    fn number(&mut self) -> bool {
        self.take_if(matches!(self.peek(), Some(Token::Number(_))))
    }

    fn pattern(&mut self) -> bool {
        self.take_if(matches!(self.peek(), Some(Token::Pattern(_))))
    }

    fn tag(&mut self) -> bool {
        self.take_if(matches!(self.peek(), Some(Token::Tag(_))))
    }

    fn label(&mut self) -> bool {
        self.take_if(matches!(self.peek(), Some(Token::Label(_))))
    }

    fn at_symbol(&self) -> bool {
        matches!(self.peek(), Some(Token::Symbol(_))) && !self.at_rule_head()
    }

    /// Semicolons are optional, so only `name :` shows that a rule has ended.
    fn at_rule_head(&self) -> bool {
        let colon = if matches!(self.peek_at(1), Some(Token::Label(_))) { 2 } else { 1 };
        matches!(self.peek(), Some(Token::Symbol(Key::Name(_))))
            && matches!(self.peek_at(colon), Some(Token::Mark(":") | Token::Arrow(_)))
    }

    /// Stops unless `take` finds `what`.
    fn require(&mut self, take: fn(&mut Self) -> bool, what: &str) -> Parsed {
        if take(self) { Ok(()) } else { self.builder.fail(self.expected(what)) }
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let span = self.span();
        let (span, found) = match self.peek() {
            None => (self.previous, "the end of the file".to_owned()),
            // The fault is in what is unfinished, not in what begins here.
            Some(Token::Epilogue(_) | Token::Mark("%%")) => (self.previous, "`%%`".to_owned()),
            Some(Token::Directive(name)) => (self.previous, format!("`%{name}`")),
            Some(Token::Braces(_) | Token::Prologue(_)) => (span, "a block of code".to_owned()),
            _ => (span, format!("`{}`", &self.text[span.range()])),
        };
        Diagnostic::error(Problem::UnexpectedToken, span, format!("expected {what}, found {found}"))
    }
}

/// Whether reading goes on at `token` after a fault, as it does at a rule.
pub fn resumes(token: &Token, in_rules: bool) -> bool {
    match token {
        Token::Epilogue(_) | Token::Prologue(_) | Token::Mark("%%") => true,
        Token::Directive(_) => !in_rules,
        _ => false,
    }
}

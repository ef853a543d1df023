//! Groups the leaves into nodes. It judges only the order of tokens, and not their values.

mod arguments;
mod rules;

use std::collections::HashSet;

use crate::base::diagnostic::Diagnostic;
use crate::base::problem::Problem;
use crate::base::source::Span;
use crate::syntax::token::Token;
use crate::syntax::tree::{Builder, Kind, Leaf, Parsed};
use crate::syntax::{Key, Tree};

/// `leaves` are those of the `file`, which is a part of `text`.
pub fn parse(
    text: &str,
    file: Span,
    mut leaves: Vec<Leaf>,
    with_parameters: &HashSet<String>,
) -> Tree {
    let tokens = tokens(&leaves);
    let mut parser = Parser {
        text: &text[..file.end],
        leaves: &leaves,
        ahead: &tokens,
        previous: Span::new(file.start, file.start),
        in_rules: false,
        deepest: 0,
        with_parameters,
        separators: Vec::new(),
        builder: Builder::new(file),
    };
    while let Some(next) = parser.peek() {
        if parser.item(next).is_err() && !parser.can_resume() {
            parser.builder.open(Kind::Skipped, parser.span().start);
            parser.skip();
            parser.builder.close(parser.previous.end);
        }
    }
    let Parser { builder, separators, .. } = parser;
    for comma in separators {
        leaves[comma].token = Token::Mark(",");
    }
    Tree { root: builder.finish(), leaves }
}

fn tokens(leaves: &[Leaf]) -> Vec<&Leaf> {
    leaves.iter().filter(|leaf| !leaf.token.is_trivia()).collect()
}

/// The names that have parameters in any of the `files`. After another name, a bracket begins a group.
pub fn rules_with_parameters(files: &[Vec<Leaf>]) -> HashSet<String> {
    let mut names = HashSet::new();
    for tokens in files.iter().map(|leaves| tokens(leaves)) {
        for (at, leaf) in tokens.iter().enumerate() {
            if let Token::Symbol(Key::Name(name)) = &leaf.token
                && parameters_length(&tokens[at + 1..]) > 0
                && is_rule_head(&tokens[at..])
            {
                names.insert(name.clone());
            }
        }
    }
    names
}

/// Semicolons are optional, so only `name :` shows that a rule has ended.
fn is_rule_head(tokens: &[&Leaf]) -> bool {
    let [Leaf { token: Token::Symbol(Key::Name(_)), .. }, rest @ ..] = tokens else { return false };
    let mut rest = rest[parameters_length(rest)..].iter().map(|leaf| &leaf.token).peekable();
    rest.next_if(|token| matches!(token, Token::Label(_)));
    matches!(rest.next(), Some(Token::Mark(":") | Token::Arrow(_)))
}

/// How many of `tokens` are `(A B)`, with one name or more.
fn parameters_length(tokens: &[&Leaf]) -> usize {
    let [Leaf { token: Token::Mark("("), .. }, rest @ ..] = tokens else { return 0 };
    let names =
        rest.iter().take_while(|leaf| matches!(leaf.token, Token::Symbol(Key::Name(_)))).count();
    match rest.get(names) {
        Some(Leaf { token: Token::Mark(")"), .. }) if names > 0 => names + 2,
        _ => 0,
    }
}

struct Parser<'a> {
    text: &'a str,
    leaves: &'a [Leaf],
    ahead: &'a [&'a Leaf],
    /// The span of the token taken last.
    previous: Span,
    in_rules: bool,
    /// How many groups and operators lie around the innermost symbol of the element at hand.
    deepest: usize,
    with_parameters: &'a HashSet<String>,
    /// The positions in `leaves` of the commas that have been taken.
    separators: Vec<usize>,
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

    fn name(&mut self) -> bool {
        matches!(self.peek(), Some(Token::Symbol(Key::Name(_)))) && self.symbol()
    }

    /// The position in `leaves` of a comma before the next token.
    fn next_comma(&self) -> Option<usize> {
        let first = self.leaves.partition_point(|leaf| leaf.span.start < self.previous.end);
        let mut trivia = self.leaves[first..].iter().take_while(|leaf| leaf.token.is_trivia());
        Some(first + trivia.position(|leaf| matches!(leaf.token, Token::Comma))?)
    }

    fn comma(&mut self) -> bool {
        let Some(comma) = self.next_comma() else { return false };
        self.separators.push(comma);
        self.previous = self.leaves[comma].span;
        true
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

    fn at_rule_head(&self) -> bool {
        is_rule_head(self.ahead)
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

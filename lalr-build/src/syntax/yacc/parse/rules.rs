//! Parses a rule, with its EBNF.

use super::Parser;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::problem::Problem;
use crate::syntax::Key;
use crate::syntax::directives::{self, Directive, Effect, Place};
use crate::syntax::faults::too_deep;
use crate::syntax::token::Token;
use crate::syntax::tree::{Kind, Parsed};

/// An operator after a group also lies around all that is in the group. Counted so, this leaves room
/// for an operator or two at each level, and bounds the recursion of every later pass.
const DEEPEST: usize = 3 * limits::NESTING;

impl Parser<'_> {
    pub(super) fn rule(&mut self) -> Parsed {
        self.take();
        if self.at_bracket() {
            self.node(Kind::Parameters, Self::parameters)?;
        }
        self.label();
        self.take_if(matches!(self.peek(), Some(Token::Arrow(_))));
        self.eat(":");
        loop {
            self.node(Kind::Alternative, Self::alternative)?;
            self.end_of_alternative()?;
            // POSIX lets `|` go on with the same rule after a semicolon.
            while self.eat(";") {}
            if !self.eat("|") {
                return Ok(());
            }
        }
    }

    fn parameters(&mut self) -> Parsed {
        self.take();
        while !self.eat(")") {
            self.take();
            self.comma();
        }
        Ok(())
    }

    fn alternative(&mut self) -> Parsed {
        loop {
            if self.at_element() {
                self.deepest = 0;
                self.node(Kind::Element, |parser| parser.element(0))?;
            } else if let Some(directive) = self.rule_directive() {
                self.directive(directive.shape)?;
            } else {
                return Ok(());
            }
        }
    }

    fn end_of_alternative(&mut self) -> Parsed {
        const EXPECTED: &str = "a symbol, an action, `|` or `;`";
        let fault = match self.peek() {
            None | Some(Token::Mark(";" | "|") | Token::Directive(_) | Token::Epilogue(_)) => {
                return Ok(());
            }
            _ if self.at_rule_head() => return Ok(()),
            Some(Token::Pattern(_)) => Diagnostic::error(
                Problem::Misplaced,
                self.span(),
                "a pattern cannot stand in a rule",
            )
            .help("give it a name: `%token NAME /pattern/`"),
            Some(Token::Mark("=" | ":")) => {
                self.expected(EXPECTED).help("a rule is written `name : symbols ;`")
            }
            _ => self.expected(EXPECTED),
        };
        self.builder.fail(fault)
    }

    /// The directive that comes next, if it belongs to the rule.
    fn rule_directive(&self) -> Option<&'static Directive> {
        let Token::Directive(name) = self.peek()? else { return None };
        directives::find(name)
            .filter(|directive| matches!(directive.place, Place::InRule | Place::Anywhere))
    }

    fn at_action(&self) -> bool {
        matches!(self.peek(), Some(Token::Tag(_) | Token::Braces(_) | Token::Raw(_)))
    }

    fn at_bracket(&self) -> bool {
        matches!(self.peek(), Some(Token::Mark("(")))
    }

    fn at_call(&self) -> bool {
        matches!(self.peek(), Some(Token::Symbol(Key::Name(name))) if self.with_parameters.contains(name))
            && matches!(self.peek_at(1), Some(Token::Mark("(")))
    }

    fn at_operand(&self) -> bool {
        self.at_symbol() || self.at_bracket()
    }

    fn at_element(&self) -> bool {
        self.at_operand() || self.at_action()
    }

    /// `depth` counts the groups and operators around it.
    fn element(&mut self, depth: usize) -> Parsed {
        let (is_action, before) = (self.at_action(), std::mem::replace(&mut self.deepest, depth));
        if is_action {
            self.node(Kind::Action, |parser| {
                parser.take_if(matches!(parser.peek(), Some(Token::Tag(_) | Token::Raw(_))));
                parser.require(Self::braces, "`{`")
            })?;
        } else {
            self.operand(depth)?;
        }
        let mut inner_depth = depth;
        while let Some(&Token::Mark(mark @ ("?" | "*" | "+" | "**" | "++"))) = self.peek() {
            if is_action {
                let message = format!("`{mark}` cannot follow an action");
                return self.builder.fail(Diagnostic::error(
                    Problem::Misplaced,
                    self.span(),
                    message,
                ));
            }
            inner_depth += 1;
            self.deepest += 1;
            if self.deepest > DEEPEST {
                return self.builder.fail(too_deep(self.span()));
            }
            self.node(Kind::Operator, |parser| parser.operator(mark, inner_depth))?;
        }
        self.deepest = self.deepest.max(before);
        if self.label() && depth > 0 {
            let fault = Diagnostic::error(
                Problem::Misplaced,
                self.previous,
                "no action sees a name in a group",
            );
            return self.builder.fail(fault.help("name the whole group, as in `( … )[name]`"));
        }
        Ok(())
    }

    fn operand(&mut self, depth: usize) -> Parsed {
        if self.at_call() {
            self.node(Kind::Call, |parser| parser.call(depth + 1))
        } else if self.symbol() {
            Ok(())
        } else {
            self.node(Kind::Group, |parser| parser.group(depth + 1))
        }
    }

    fn operator(&mut self, mark: &str, depth: usize) -> Parsed {
        self.enter(depth)?;
        match mark {
            "**" | "++" if self.at_operand() => self.operand(depth),
            "**" | "++" => self.builder.fail(self.expected("a separator, as in `item ** ','`")),
            _ => Ok(()),
        }
    }

    /// Takes the bracket or operator that leads to `depth`.
    fn enter(&mut self, depth: usize) -> Parsed {
        self.take();
        if depth > limits::NESTING { self.builder.fail(too_deep(self.previous)) } else { Ok(()) }
    }

    fn group(&mut self, depth: usize) -> Parsed {
        let open = self.span();
        self.enter(depth)?;
        loop {
            self.node(Kind::Alternative, |parser| parser.inner_alternative(depth, Kind::Group))?;
            if self.eat(")") {
                return Ok(());
            }
            if !self.eat("|") {
                return self
                    .builder
                    .fail(self.expected("`)`").label(open, "the group begins here"));
            }
        }
    }

    fn call(&mut self, depth: usize) -> Parsed {
        self.take();
        let open = self.span();
        self.enter(depth)?;
        while !self.eat(")") {
            self.node(Kind::Argument, |parser| parser.argument(depth))?;
            if !self.comma() && !matches!(self.peek(), Some(Token::Mark(")"))) {
                let fault = self.expected("`,` or `)`").label(open, "the arguments begin here");
                return self.builder.fail(fault);
            }
        }
        Ok(())
    }

    fn argument(&mut self, depth: usize) -> Parsed {
        if let Some(comma) = self.next_comma() {
            let (span, message) = (self.leaves[comma].span, "expected an argument, found `,`");
            return self.builder.fail(Diagnostic::error(Problem::UnexpectedToken, span, message));
        }
        if self.braces() {
            return Ok(());
        }
        loop {
            self.node(Kind::Alternative, |parser| parser.inner_alternative(depth, Kind::Argument))?;
            if self.next_comma().is_some() || !self.eat("|") {
                return Ok(());
            }
        }
    }

    /// An alternative `within` a group or an argument. A comma ends only the latter.
    fn inner_alternative(&mut self, depth: usize, within: Kind) -> Parsed {
        let goes_on = |parser: &Self| within == Kind::Group || parser.next_comma().is_none();
        if let Some(empty) = self.rule_directive().filter(|next| next.effect == Effect::Empty) {
            return self.directive(empty.shape);
        }
        while goes_on(self) && self.at_operand() {
            self.node(Kind::Element, |parser| parser.element(depth))?;
        }
        if within == Kind::Group && self.at_action() {
            let fault = Diagnostic::error(
                Problem::Misplaced,
                self.span(),
                "an action cannot stand in a group",
            );
            return self.builder.fail(fault.help("give the group a rule of its own"));
        }
        Ok(())
    }
}

//! Parses a rule, with its EBNF.

use super::Parser;
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::problem::Problem;
use crate::syntax::directives::{self, Directive, Effect, Place};
use crate::syntax::faults::too_deep;
use crate::syntax::token::Token;
use crate::syntax::tree::{Kind, Parsed};

impl Parser<'_> {
    pub(super) fn rule(&mut self) -> Parsed {
        self.take();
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

    fn alternative(&mut self) -> Parsed {
        loop {
            if self.at_element() {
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
        directives::find(name).filter(|directive| directive.place != Place::OutsideRules)
    }

    fn at_action(&self) -> bool {
        matches!(self.peek(), Some(Token::Tag(_) | Token::Braces(_) | Token::Raw(_)))
    }

    fn at_operand(&self) -> bool {
        self.at_symbol() || matches!(self.peek(), Some(Token::Mark("(")))
    }

    fn at_element(&self) -> bool {
        self.at_operand() || self.at_action()
    }

    /// `depth` counts the groups and operators around it.
    fn element(&mut self, depth: usize) -> Parsed {
        let is_action = self.at_action();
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
            self.node(Kind::Operator, |parser| parser.operator(mark, inner_depth))?;
        }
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
        if self.symbol() {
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
            self.node(Kind::Alternative, |parser| parser.alternative_in_group(depth))?;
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

    fn alternative_in_group(&mut self, depth: usize) -> Parsed {
        if let Some(empty) = self.rule_directive().filter(|next| next.effect == Effect::Empty) {
            return self.directive(empty.shape);
        }
        while self.at_operand() {
            self.node(Kind::Element, |parser| parser.element(depth))?;
        }
        if self.at_action() {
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

//! The symbols or directives that can be typed at a cursor.

use std::collections::HashSet;

use super::{Class, Index, Name, Role, is_in_name};
use crate::base::source::Span;
use crate::syntax::directives::{DIRECTIVES, Directive, Effect, Place};
use crate::syntax::{Key, Leaf, Token};

pub struct Offer {
    pub text: String,
    pub class: Class,
    /// A symbol's type, or a directive's meaning.
    pub detail: Option<String>,
}

impl Index<'_> {
    /// The begun word before `offset`, and all that could replace it. The editor picks by that word.
    pub fn complete(&self, offset: usize) -> (Span, Vec<Offer>) {
        let before_word = self.source.text[..offset].trim_end_matches(is_in_name);
        let before_sign = before_word.strip_suffix('%');
        let word = Span::new(before_sign.unwrap_or(before_word).len(), offset);
        let offers = match before_sign {
            _ if self.is_in_other_text(offset) => Vec::new(),
            Some(before) if before.ends_with('%') => Vec::new(),
            Some(_) => self.directives(offset),
            None => self.symbols(offset),
        };
        (word, offers)
    }

    /// Whether the cursor is in a comment, code, a literal, a pattern or a type.
    fn is_in_other_text(&self, offset: usize) -> bool {
        let Some(Leaf { token, span }) = offset.checked_sub(1).and_then(|at| self.leaf_at(at))
        else {
            return false;
        };
        match token {
            Token::Blank => {
                self.unread.iter().any(|line| line.start < offset && offset <= line.end)
            }
            Token::Symbol(Key::Name(_)) | Token::Directive(_) | Token::Word(_) => false,
            Token::Mark(_) | Token::Comma => false,
            Token::Unreadable => self.text(*span) != "%",
            _ => true,
        }
    }

    fn directives(&self, offset: usize) -> Vec<Offer> {
        let mut before =
            self.leaves_of(self.source.file_at(offset)).take_while(|leaf| leaf.span.end <= offset);
        let in_rules = before.any(|leaf| matches!(leaf.token, Token::Mark("%%")));
        let is_of_use = |directive: &&Directive| {
            (directive.place == Place::Anywhere || (directive.place == Place::InRule) == in_rules)
                && directive.name.starts_with(char::is_alphabetic)
                && !matches!(directive.effect, Effect::None | Effect::Glr | Effect::ForeignTags)
        };
        let offer = |directive: &Directive| Offer {
            text: format!("%{}", directive.name),
            class: Class::Directive,
            detail: Some(directive.meaning.to_owned()),
        };
        DIRECTIVES.iter().filter(is_of_use).map(offer).collect()
    }

    fn symbols(&self, offset: usize) -> Vec<Offer> {
        // A rule that is being typed has not reached the cursor yet.
        let previous = self.occurrences.partition_point(|one| one.span.start < offset);
        let left = self.occurrences[..previous].iter().rfind(|one| one.role == Role::LeftSide);
        let (mut offers, mut seen) = (Vec::new(), HashSet::new());
        for occurrence in &self.occurrences {
            let detail = match (&occurrence.name, occurrence.role) {
                (_, Role::Parameter) if left.is_some_and(|left| left.item == occurrence.item) => {
                    None
                }
                (Name::Symbol(key @ Key::Name(_)), _) => self.types.get(key).cloned(),
                _ => continue,
            };
            let text = self.text(occurrence.span);
            if let Some(class) = self.class(&occurrence.name).filter(|_| seen.insert(text)) {
                offers.push(Offer { text: text.to_owned(), class, detail });
            }
        }
        offers
    }
}

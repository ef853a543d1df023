//! A function's signature, as a value.

use crate::emit::text::angled;
use crate::grammar::{Generic, Generics};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Signature {
    head: String,
    generics: Vec<String>,
    pub(super) parameters: Vec<String>,
    returns: Option<String>,
}

impl Signature {
    /// `head` is all up to the name, such as `pub fn parse`.
    pub fn new(head: impl Into<String>) -> Self {
        Self { head: head.into(), ..Self::default() }
    }

    pub fn generics(mut self, generics: &Generics) -> Self {
        self.generics.extend(generics.iter().map(Generic::declaration));
        self
    }

    /// A type parameter of our own, with its bounds.
    pub fn type_parameter(mut self, declaration: String) -> Self {
        self.generics.push(declaration);
        self
    }

    /// `name: Type`, or the receiver.
    pub fn parameter(mut self, declaration: impl Into<String>) -> Self {
        self.parameters.push(declaration.into());
        self
    }

    pub fn parameters(mut self, declarations: &[String]) -> Self {
        self.parameters.extend_from_slice(declarations);
        self
    }

    pub fn returns(mut self, ty: impl Into<String>) -> Self {
        self.returns = Some(ty.into()).filter(|ty| ty != "()");
        self
    }

    /// What stands before the parameters, and after them.
    pub(super) fn ends(&self) -> (String, String) {
        let after = self.returns.as_ref().map_or(") {".to_owned(), |ty| format!(") -> {ty} {{"));
        (format!("{}{}(", self.head, angled(&self.generics)), after)
    }
}

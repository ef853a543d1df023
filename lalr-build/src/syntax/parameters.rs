//! Reads `%parse-param`.

use super::reader::{Read, Reader};
use super::tokens::Token;
use super::{Parameter, is_among};
use crate::base::diagnostic::{Diagnostic, Topic};
use crate::base::limits;
use crate::base::problem::Problem;
use crate::base::source::Spanned;

const RUST_KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate do \
    dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";

impl Reader<'_> {
    pub fn parameters(&mut self) -> Read<()> {
        let mut written: Vec<Spanned<String>> = Vec::new();
        if let Some(bare) = self.tag() {
            written.push(bare);
        }
        while matches!(self.peek(), Token::Braces(_)) {
            written.push(self.type_in_braces()?);
        }
        if written.is_empty() {
            return Err(self.expected("`{ name: Type }`"));
        }
        for parameter in &written {
            self.parameter(parameter)?;
        }
        Ok(())
    }

    fn parameter(&mut self, written: &Spanned<String>) -> Read<()> {
        const FORM: &str = "write each as `{ name: Type }`";
        let is_name = |name: &str| {
            name.starts_with(|c: char| !c.is_numeric())
                && name.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        let parts = written
            .value
            .split_once(':')
            .map(|(name, ty)| (name.trim(), ty.trim().trim_end_matches(',')));
        let Some((name, ty)) = parts.filter(|(name, ty)| {
            is_name(name) && !ty.is_empty() && (!ty.starts_with(':') || ty.starts_with("::"))
        }) else {
            let found = Diagnostic::warning(
                Problem::Syntax,
                written.span,
                "this parameter is not `name: Type`, and is left out",
            );
            self.doubts.push(found.about(Topic::Code).help(FORM));
            if !written.value.replace("::", "").contains(':') {
                self.suspect_foreign();
            }
            return Ok(());
        };
        let known = &mut self.file.settings.parameters;
        let fault = |message: String| Diagnostic::error(Problem::Syntax, written.span, message);
        if has_outer_comma(ty) {
            return Err(fault("braces hold one parameter".to_owned()).help(FORM));
        }
        if name.starts_with("__") || is_among(name, RUST_KEYWORDS) {
            return Err(fault(format!("`{name}` is reserved, so it cannot name a parameter")));
        }
        if known.iter().any(|other| other.name == name) {
            return Err(fault(format!("two parameters are named `{name}`")));
        }
        if known.len() == limits::PARAMETERS {
            return Err(fault(format!(
                "there are more parameters than the limit of {}",
                limits::PARAMETERS
            )));
        }
        known.push(Parameter { name: name.to_owned(), ty: ty.to_owned() });
        Ok(())
    }
}

/// Whether a comma stands outside all brackets and before any comment.
fn has_outer_comma(ty: &str) -> bool {
    let mut depth: usize = 0;
    for next in ty.replace("->", "").chars() {
        match next {
            '<' | '(' | '[' | '{' => depth += 1,
            '>' | ')' | ']' | '}' => depth = depth.saturating_sub(1),
            ',' if depth == 0 => return true,
            '/' => break,
            _ => {}
        }
    }
    false
}

//! Extracts `%parse-param`.

use super::settings::type_in;
use super::{Extractor, spanned};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::problem::Problem;
use crate::base::source::Spanned;
use crate::syntax::token::Token;
use crate::syntax::tree::Leaf;
use crate::syntax::{Language, Read, Setting, is_among};

const RUST_KEYWORDS: &str = "_ Self abstract as async await become box break const continue crate do \
    dyn else enum extern false final fn for gen if impl in let loop macro match mod move mut \
    override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield";

impl Extractor<'_> {
    pub(super) fn parameters(&mut self, arguments: &[&Leaf]) -> Read<()> {
        let mut written = Vec::new();
        for argument in arguments {
            match &argument.token {
                Token::Tag(bare) => written.push(spanned(bare, argument)),
                Token::Braces(block) => written.push(type_in(block)?),
                _ => {}
            }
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
                Problem::IgnoredCode,
                written.span,
                "this parameter is not `name: Type`, and is left out",
            );
            self.passed_over.push(found.help(FORM));
            if !written.value.replace("::", "").contains(':') {
                self.note_sign(Language::Foreign);
            }
            return Ok(());
        };
        let known = &mut self.parameters;
        let fault =
            |message: String| Diagnostic::error(Problem::BadParameter, written.span, message);
        if has_outer_comma(ty) {
            return Err(fault("braces hold one parameter".to_owned()).help(FORM));
        }
        if name.starts_with("__") || is_among(name, RUST_KEYWORDS) {
            return Err(fault(format!("`{name}` is reserved, so it cannot name a parameter")));
        }
        if known.iter().any(|other| other == name) {
            return Err(fault(format!("two parameters are named `{name}`")));
        }
        if known.len() == limits::PARAMETERS {
            let message =
                format!("there are more parameters than the limit of {}", limits::PARAMETERS);
            return Err(Diagnostic::error(Problem::Limit, written.span, message));
        }
        known.push(name.to_owned());
        self.file.settings.push(Setting::Parameter { name: name.to_owned(), ty: ty.to_owned() });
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

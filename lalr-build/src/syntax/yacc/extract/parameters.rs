//! Extracts `%parse-param`.

use super::settings::type_in;
use super::{Extractor, spanned};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::problem::Problem;
use crate::base::source::Spanned;
use crate::syntax::faults::too_many_parameters;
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
        let after_mut = written.value.strip_prefix("mut").filter(|rest| {
            rest.starts_with(char::is_whitespace) && !rest.trim_start().starts_with(':')
        });
        let parts = after_mut
            .unwrap_or(&written.value)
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
            return Err(too_many_parameters(written.span));
        }
        known.push(name.to_owned());
        let ty = Spanned { value: ty.to_owned(), span: written.span };
        self.file.settings.push(Setting::Parameter {
            name: name.to_owned(),
            ty,
            is_mut: after_mut.is_some(),
        });
        Ok(())
    }
}

/// Whether a comma stands outside all brackets and before any comment.
fn has_outer_comma(ty: &str) -> bool {
    let (mut angles, mut brackets) = (0_usize, 0_usize);
    for next in ty.replace("->", "").chars() {
        match next {
            '(' | '[' | '{' => brackets += 1,
            ')' | ']' | '}' => brackets = brackets.saturating_sub(1),
            _ if brackets > 0 => {}
            '<' => angles += 1,
            '>' => angles = angles.saturating_sub(1),
            ',' if angles == 0 => return true,
            '/' => break,
            _ => {}
        }
    }
    false
}

//! Extracts `%define`.

use super::Extractor;
use crate::base::diagnostic::Diagnostic;
use crate::base::options::Algorithm;
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};
use crate::syntax::token::Token;
use crate::syntax::tree::Leaf;
use crate::syntax::{Language, Read, Setting, is_among};

/// Beside those under `api.` and `parse.lac`, Bison's variables that concern only its output.
const IGNORED: &str = "abstract annotations extends filename_type final global_tokens_and_yystype \
    implements init_throws lex_symbol lex_throws location_type namespace package parse.assert \
    parse.trace parser_class_name position_type public strictfp stype throws variant";

const KEEPS_STATES: &str =
    "lr.keep-unreachable-state lr.keep-unreachable-states lr.keep_unreachable_states";

impl Extractor<'_> {
    pub(super) fn define(&mut self, arguments: &[&Leaf], span: Span) -> Read<()> {
        let Some(variable) = arguments.first().and_then(|name| self.mention(name)) else {
            return Ok(());
        };
        let value = arguments.get(1).map(|value| self.value(value)).unwrap_or_default();
        let value = Spanned { value: value.trim(), span };
        match variable.spelling.trim_matches('"') {
            "lr.type" => {
                let chosen: usize =
                    self.choose("lr.type", &["lalr", "ielr", "canonical-lr"], value)?;
                let algorithm = [Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1][chosen];
                self.file.settings.push(Setting::Algorithm(algorithm));
            }
            "parse.error" => {
                let choices = ["simple", "detailed", "verbose", "custom"];
                let chosen = self.choose("parse.error", &choices, value)?;
                self.file.settings.push(Setting::SimpleErrors(chosen == 0));
            }
            "lr.default-reduction" | "lr.default-reductions" => {
                let choices = ["most", "consistent", "accepting"];
                let chosen = self.choose("lr.default-reduction", &choices, value)?;
                self.file.settings.push(Setting::FewDefaultReductions(chosen > 0));
            }
            // With these two, tags are types, which Rust's can be as well as C's.
            "api.value.type" if is_among(value.value, "variant union") => {
                self.note_sign(Language::Foreign)
            }
            "api.value.type" => self.file.foreign_tags = Some(value.span),
            name if is_among(name, KEEPS_STATES) => self.keep_states(value)?,
            name if name.starts_with("api.") || name.starts_with("parse.lac") => {}
            name if is_among(name, IGNORED) => {}
            name => {
                let found = Diagnostic::warning(
                    Problem::Ignored,
                    variable.span,
                    format!("unknown variable `{name}`"),
                );
                self.passed_over.push(found.correct(
                    name,
                    ["lr.type", "parse.error"],
                    [variable.span],
                ));
            }
        }
        Ok(())
    }

    /// A word, a string, a number, or the text in braces.
    fn value(&self, leaf: &Leaf) -> String {
        match &leaf.token {
            Token::Number(number) => number.to_string(),
            Token::Braces(block) => block.text(),
            _ => self
                .mention(leaf)
                .map(|word| word.spelling.trim_matches('"').to_owned())
                .unwrap_or_default(),
        }
    }

    /// The position of `value` among the `choices`.
    fn choose(
        &mut self,
        name: &'static str,
        choices: &[&str],
        value: Spanned<&str>,
    ) -> Read<usize> {
        let Spanned { value, span } = value;
        let Some(chosen) = choices.iter().position(|choice| *choice == value) else {
            let fault =
                Diagnostic::error(Problem::BadValue, span, format!("`{name}` cannot be `{value}`"));
            return Err(fault.help(format!("choose from {}", choices.join(", "))));
        };
        match self.defined.iter().find(|(known, _)| *known == name) {
            Some((_, earlier)) if earlier.value != chosen => {
                let fault = Diagnostic::error(
                    Problem::Repeated,
                    span,
                    format!("`{name}` is given two values"),
                );
                return Err(fault.label(earlier.span, "the first"));
            }
            Some(_) => {}
            None => self.defined.push((name, Spanned { value: chosen, span })),
        }
        Ok(chosen)
    }

    fn keep_states(&mut self, Spanned { value, span }: Spanned<&str>) -> Read<()> {
        let value = Spanned { value: if value.is_empty() { "true" } else { value }, span };
        if self.choose("lr.keep-unreachable-state", &["true", "false"], value)? == 0 {
            let found = Diagnostic::warning(
                Problem::Ignored,
                span,
                "unreachable states are always dropped",
            );
            self.passed_over
                .push(found.note("so their conflicts are not counted, as Bison's would be"));
        }
        Ok(())
    }
}

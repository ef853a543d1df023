//! Reads `%define`.

use super::reader::{Read, Reader};
use super::{Mention, is_among};
use crate::base::diagnostic::Diagnostic;
use crate::base::options::Algorithm;
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};

/// Beside those under `api.` and `parse.lac`, Bison's variables that concern only its output.
const IDLE: &str = "abstract annotations extends filename_type final global_tokens_and_yystype \
    implements init_throws lex_symbol lex_throws location_type namespace package parse.assert \
    parse.trace parser_class_name position_type public strictfp stype throws variant";

const KEEPS_STATES: &str =
    "lr.keep-unreachable-state lr.keep-unreachable-states lr.keep_unreachable_states";

impl Reader<'_> {
    pub fn define(&mut self, span: Span) -> Read<()> {
        let variable: Mention = self.mention().ok_or_else(|| self.expected("a variable's name"))?;
        let value: String = self.value();
        let value: Spanned<&str> = Spanned { value: value.trim(), span: span.to(self.previous) };
        match variable.spelling.trim_matches('"') {
            "lr.type" => {
                let chosen: usize =
                    self.choose("lr.type", &["lalr", "ielr", "canonical-lr"], value)?;
                self.file.settings.options.algorithm =
                    Some([Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1][chosen]);
            }
            "parse.error" => {
                let choices: [&str; 4] = ["simple", "detailed", "verbose", "custom"];
                self.file.settings.simple_errors =
                    self.choose("parse.error", &choices, value)? == 0;
            }
            "lr.default-reduction" | "lr.default-reductions" => {
                let choices: [&str; 3] = ["most", "consistent", "accepting"];
                self.file.settings.few_default_reductions =
                    self.choose("lr.default-reduction", &choices, value)? > 0;
            }
            // With these two, tags are types, which Rust's can be as well as C's.
            "api.value.type" if is_among(value.value, "variant union") => self.suspect_foreign(),
            "api.value.type" => self.file.settings.foreign_tags = Some(value.span),
            name if is_among(name, KEEPS_STATES) => self.keep_states(value)?,
            name if name.starts_with("api.") || name.starts_with("parse.lac") => {}
            name if is_among(name, IDLE) => {}
            name => {
                let doubt: Diagnostic = Diagnostic::warning(
                    Problem::Syntax,
                    variable.span,
                    format!("unknown variable `{name}`"),
                );
                self.doubts.push(doubt.suggest(name, ["lr.type", "parse.error"]));
            }
        }
        Ok(())
    }

    /// A word, a string, a number, the text in braces, or nothing.
    fn value(&mut self) -> String {
        if let Some(word) = self.mention() {
            word.spelling.trim_matches('"').to_owned()
        } else if let Some(number) = self.number() {
            number.value.to_string()
        } else {
            self.braces().unwrap_or_default().text()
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
            let fault: Diagnostic =
                Diagnostic::error(Problem::Syntax, span, format!("`{name}` cannot be `{value}`"));
            return Err(fault.help(format!("choose from {}", choices.join(", "))));
        };
        match self.defined.iter().find(|(known, _)| *known == name) {
            Some((_, earlier)) if earlier.value != chosen => {
                let fault: Diagnostic = Diagnostic::error(
                    Problem::Syntax,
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
        let value: Spanned<&str> =
            Spanned { value: if value.is_empty() { "true" } else { value }, span };
        if self.choose("lr.keep-unreachable-state", &["true", "false"], value)? == 0 {
            let doubt: Diagnostic =
                Diagnostic::warning(Problem::Syntax, span, "unreachable states are always dropped");
            self.doubts.push(doubt.note("so their conflicts are not counted, as Bison's would be"));
        }
        Ok(())
    }
}

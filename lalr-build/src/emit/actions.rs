//! The user's code: each block becomes a function, and each call to one is written to match.

use super::Module;
use super::text::{comment, line};
use crate::grammar::{Action, Code, Fragment, Lexeme, RuleId, Symbol, Terminal};
use crate::syntax::Piece;

/// One block of the user's, as a function of `__Actions`.
pub struct Function<'a> {
    name: String,
    pub code: &'a Code,
    /// What `$1`, `$2` and so on are.
    pub symbols: &'a [Symbol],
    /// The values are lent, not moved in.
    pub borrows: bool,
    result: Returns,
    /// How many of the caller's variables come before that for `$1`.
    base: usize,
}

enum Returns {
    Value(Symbol),
    Nothing,
    Count,
}

/// The prologue, `%code` blocks and epilogue.
pub fn user_items(module: &Module, out: &mut String) {
    for block in &module.grammar.settings.items {
        for piece in &block.pieces {
            match piece {
                Piece::LineEnd(offset) => end_line(module, *offset, out),
                _ => *out += piece.text(),
            }
        }
        end_line(module, block.span.end, out);
    }
}

/// Ends a line of the user's with its place in the grammar, which rustc then shows with any error.
fn end_line(module: &Module, offset: usize, out: &mut String) {
    let source = module.plan.source;
    let written = out[out.rfind('\n').map_or(0, |end| end + 1)..].trim();
    if !written.is_empty() && !written.starts_with("//") {
        *out += &format!(" // {}:{}", comment(&source.name), source.line(offset));
    }
    out.push('\n');
}

pub fn functions(module: &Module, out: &mut String) {
    let grammar = module.grammar;
    for rule in grammar.rules.ids() {
        Function::of_rule(module, rule)
            .inspect(|function| function.define(module, &grammar.show_rule(rule), out));
    }
    for (terminal, token) in grammar.terminals.enumerate() {
        let raw = Function::of_raw(module, terminal).into_iter().flatten();
        Function::of_token(module, terminal)
            .into_iter()
            .chain(raw)
            .for_each(|function| function.define(module, &token.name, out));
    }
    Function::on_error(module).inspect(|function| function.define(module, "%on-error", out));
}

/// The call of `%on-error` with `__error`, or nothing.
pub fn report(module: &Module) -> String {
    let call = |function: Function| function.call(module, &|_| String::new());
    Function::on_error(module).map(call).unwrap_or_default()
}

impl<'a> Function<'a> {
    pub fn of_rule(module: &Module<'a>, id: RuleId) -> Option<Self> {
        let rule = &module.grammar.rules[id];
        let (symbols, code, borrows) = match &rule.action {
            Action::User(code) => (&rule.right, code, false),
            Action::MidRule { context, code } => (context, code, true),
            _ => return None,
        };
        Some(Self {
            name: format!("rule_{}", id.0),
            code,
            symbols,
            borrows,
            result: Returns::Value(Symbol::Nonterminal(rule.left)),
            base: 0,
        })
    }

    pub fn of_token(module: &Module<'a>, id: Terminal) -> Option<Self> {
        let code = module.grammar.terminals[id].action.as_ref()?;
        Some(Self {
            name: format!("token_{}", id.0),
            code,
            symbols: &[],
            borrows: false,
            result: Returns::Value(Symbol::Terminal(id)),
            base: 0,
        })
    }

    /// The count and the piece.
    pub fn of_raw(module: &Module<'a>, id: Terminal) -> Option<[Self; 2]> {
        let Lexeme::Raw(raw) = &module.grammar.terminals[id].lexeme else { return None };
        let function = |name: &str, code, result| Self {
            name: format!("{name}_{}", id.0),
            code,
            symbols: &raw.context,
            borrows: true,
            result,
            base: 0,
        };
        Some([
            function("count", &raw.count, Returns::Count),
            function("piece", &raw.piece, Returns::Nothing),
        ])
    }

    pub fn on_error(module: &Module<'a>) -> Option<Self> {
        let code = module.grammar.on_error.as_ref()?;
        Some(Self {
            name: "on_error".to_owned(),
            code,
            symbols: &[],
            borrows: false,
            result: Returns::Nothing,
            base: 0,
        })
    }

    /// For a caller that has `$1` in the variable with the number `base + 1`.
    pub fn above(self, base: usize) -> Self {
        Self { base, ..self }
    }

    pub fn uses_value(&self, position: usize) -> bool {
        self.code.uses(&Fragment::Value(position))
    }

    fn can_fail(&self, module: &Module) -> bool {
        module.grammar.settings.error_type.is_some() && self.name != "on_error"
    }

    /// What the function takes: each parameter's declaration, and what the caller passes.
    fn parameters(
        &self,
        module: &Module,
        span_of: &dyn Fn(Option<usize>) -> String,
    ) -> Vec<(String, String)> {
        const RANGE: &str = "::lalr_rt::__private::Span";
        let mut all = Vec::new();
        for (position, &symbol) in self.symbols.iter().enumerate() {
            let (number, lent) = (position + 1, if self.borrows { "&mut " } else { "" });
            if self.uses_value(position) {
                all.push((
                    format!("mut __{number}: {lent}{}", module.types.of(symbol)),
                    format!("{lent}__{}", self.base + number),
                ));
            }
            if self.code.uses(&Fragment::Span(position)) {
                all.push((format!("__span{number}: {RANGE}"), span_of(Some(position))));
            }
        }
        let declared = &module.grammar.settings.parameters;
        let error = module.types.error();
        for (fragment, declaration, argument) in [
            (Fragment::ResultSpan, format!("__span: {RANGE}"), span_of(None)),
            (
                Fragment::Input,
                "__input: &'input [u8]".to_owned(),
                format!("__parameters.{}", declared.len()),
            ),
            (Fragment::TokenText, "__text: &'input str".to_owned(), "__lexeme.text()".to_owned()),
            (Fragment::TokenBytes, "__bytes: &'input [u8]".to_owned(), "__bytes".to_owned()),
            (Fragment::Error, format!("__error: __parser::{error}"), "__error".to_owned()),
        ] {
            all.extend(self.code.uses(&fragment).then_some((declaration, argument)));
        }
        if self.code.uses(&Fragment::ErrOk) || self.code.uses(&Fragment::ClearIn) {
            all.push((
                "__recovery: &mut ::lalr_rt::__private::Recovery".to_owned(),
                "&mut __symbols.recovery[0]".to_owned(),
            ));
        }
        for (field, parameter) in declared.iter().enumerate() {
            if self.code.mentions(&parameter.name) {
                let declaration = format!("{}: {}", parameter.name, parameter.ty.to_code());
                all.push((declaration, format!("__parameters.{field}")));
            }
        }
        all
    }

    /// An expression that calls the function, and returns from the caller if it fails. It takes
    /// values from variables named `__1` and so on, and asks `span_of` for a symbol's span, or the rule's.
    pub fn call(&self, module: &Module, span_of: &dyn Fn(Option<usize>) -> String) -> String {
        let arguments: Vec<String> =
            self.parameters(module, span_of).into_iter().map(|(_, argument)| argument).collect();
        let call = format!("__Actions::{}({})", self.name, arguments.join(", "));
        match self.result {
            Returns::Count => format!("{call}?"),
            _ if self.can_fail(module) => format!("{call}.map_err(__rt::Halt::User)?"),
            _ => call,
        }
    }

    fn define(&self, module: &Module, title: &str, out: &mut String) {
        let user_error = &module.types.user_error;
        let declarations: Vec<String> = self
            .parameters(module, &|_| String::new())
            .into_iter()
            .map(|(declaration, _)| declaration)
            .collect::<Vec<_>>();
        let ty = match self.result {
            Returns::Value(symbol) => module.types.of(symbol),
            Returns::Nothing | Returns::Count => "()".to_owned(),
        };
        let (returns, binding, result) = match self.result {
            Returns::Count => (
                format!("::core::result::Result<usize, ::lalr_rt::__private::Halt<{user_error}>>"),
                "let __result = ".to_owned(),
                "::lalr_rt::__private::Count::to_count(&__result)",
            ),
            _ => {
                let binding = if self.code.uses(&Fragment::Result) {
                    format!("let mut __result: {ty}; let () = ")
                } else {
                    format!("let __result: {ty} = ")
                };
                if self.can_fail(module) {
                    (
                        format!("::core::result::Result<{ty}, {user_error}>"),
                        binding,
                        "::core::result::Result::Ok(__result)",
                    )
                } else {
                    (ty, binding, "__result")
                }
            }
        };
        line!(out, "    // {}\n    #[inline]", comment(title));
        line!(out, "    fn {}<'input>({}) -> {returns} {{", self.name, declarations.join(", "));
        *out += &format!("        {binding}{{");
        for fragment in &self.code.fragments {
            match fragment {
                Fragment::Text(text) => *out += text,
                Fragment::LineEnd(offset) => end_line(module, *offset, out),
                Fragment::Value(position) => *out += &format!("__{}", position + 1),
                Fragment::Span(position) => *out += &format!("__span{}.range()", position + 1),
                Fragment::Result => *out += "__result",
                Fragment::ResultSpan => *out += "__span.range()",
                Fragment::Input => *out += "__input",
                Fragment::TokenText => *out += "__text",
                Fragment::TokenBytes => *out += "__bytes",
                Fragment::Error => *out += "__error",
                Fragment::ErrOk => *out += "__recovery.errok()",
                Fragment::ClearIn => *out += "__recovery.clearin()",
            }
        }
        *out += "};";
        end_line(module, self.code.span.end - 1, out);
        line!(out, "        {result}\n    }}\n");
    }
}

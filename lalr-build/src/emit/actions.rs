//! The user's code: each block becomes a function, and each call to one is written to match.

use super::text::result;
use super::writer::{Signature, Writer, braced};
use super::{Module, user_code};
use crate::grammar::{Action, Code, Fragment, Lexeme, RuleId, Symbol, Terminal};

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

/// Writes the functions of `__Actions`.
pub fn functions(module: &Module, out: &mut Writer) {
    let grammar = module.grammar;
    for rule in grammar.rules.ids() {
        if let Some(function) = Function::of_rule(module, rule) {
            function.define(module, &grammar.show_rule(rule), out);
        }
    }
    for (terminal, token) in grammar.terminals.enumerate() {
        let raw = Function::of_raw(module, terminal).into_iter().flatten();
        for function in Function::of_token(module, terminal).into_iter().chain(raw) {
            function.define(module, &token.name, out);
        }
    }
    if let Some(function) = Function::on_error(module) {
        function.define(module, "%on-error", out);
    }
}

/// A block that calls `%on-error` with `__error`, if there is one.
pub fn report(module: &Module) -> String {
    let call = |function: Function| function.call(module, &|_| String::new());
    braced(&Function::on_error(module).map(call).unwrap_or_default())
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

    fn define(&self, module: &Module, title: &str, out: &mut Writer) {
        let user_error = &module.types.user_error;
        let ty = match self.result {
            Returns::Value(symbol) => module.types.of(symbol),
            Returns::Nothing | Returns::Count => "()".to_owned(),
        };
        let (returns, last) = match self.result {
            Returns::Count => (
                result("usize", &format!("::lalr_rt::__private::Halt<{user_error}>")),
                "::lalr_rt::__private::Count::to_count(&__result)",
            ),
            _ if self.can_fail(module) => {
                (result(&ty, user_error), "::core::result::Result::Ok(__result)")
            }
            _ => (ty.clone(), "__result"),
        };
        let mut signature =
            Signature::new(format!("fn {}", self.name)).generics(&module.types.generics);
        for (declaration, _) in self.parameters(module, &|_| String::new()) {
            signature = signature.parameter(declaration);
        }
        out.comment(title);
        out.attribute("inline");
        out.function(signature.returns(returns), |out| {
            let binding = match self.result {
                Returns::Count => "let __result =".to_owned(),
                _ if self.code.uses(&Fragment::Result) => {
                    out.line(format!("let mut __result: {ty};"));
                    "let () =".to_owned()
                }
                _ => format!("let __result: {ty} ="),
            };
            out.user_block(&binding, user_code::lines(module, self.code));
            out.line(last);
        });
    }
}

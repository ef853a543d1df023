//! The lexer's tables, and the functions that run the tokens' actions.

use super::actions::Function;
use super::text::{line, static_array, widths};
use super::{Module, scanner};
use crate::base::options::Layout;
use crate::grammar::Symbol;
use crate::lexer::Lexer;

pub fn items(module: &Module, lexer: &Lexer, out: &mut String) {
    let (tables, arrays) = (&lexer.tables, lexer.tables.arrays());
    out.push('\n');
    let fields: Vec<String> =
        arrays.iter().map(|array| static_array(out, "__LEXER", array)).collect();
    line!(
        out,
        "\nconst __LEXER: __rt::LexerTables<'static, {}> = __rt::LexerTables {{",
        widths(&arrays, &["dense", "lists", "matches"])
    );
    line!(out, "    {},", fields.join(",\n    "));
    line!(
        out,
        "    width: {}, states: {}, dense_states: {},",
        tables.width,
        tables.states,
        tables.dense_states
    );
    line!(out, "    terminator: __rt::Terminal({}),", tables.terminator);
    line!(
        out,
        "    finds_breaks: {}, has_long_skips: {},",
        tables.finds_breaks,
        tables.has_long_skips
    );
    line!(out, "    all_flags: {}, end: __rt::Terminal({}),\n}};", tables.all_flags, tables.end);
    let is_fast = module.plan.layout() == Layout::Fast;
    let code = is_fast.then(|| scanner::as_code(tables, out)).flatten().unwrap_or_default();
    line!(out, "\nstruct __Lexer;\n\nimpl __rt::Lexer for __Lexer {{\n    #[inline(always)]");
    line!(
        out,
        "    fn tables(&self) -> &__rt::LexerTables<'_, impl __rt::Int, impl __rt::Int, impl __rt::Int> {{\n        &__LEXER\n    }}\n{code}}}"
    );
    values(module, out);
}

fn values(module: &Module, out: &mut String) {
    let types = &module.types;
    line!(out, "\n#[inline(always)]");
    line!(
        out,
        "fn __value<'input>(__parameters: &mut {}, __terminal: __rt::Terminal, __lexeme: __rt::Lexeme<'input>) -> __rt::Outcome<{}, {}> {{",
        types.parameters,
        types.grammar,
        types.value
    );
    line!(out, "    let __bytes = __lexeme.bytes;\n    match __terminal.0 {{");
    for id in module.grammar.terminals.ids() {
        let Some(function) = Function::of_token(module, id) else { continue };
        let (symbol, call) =
            (Symbol::Terminal(id), function.call(module, &|_| "__lexeme.span".to_owned()));
        if types.is_typed(symbol) {
            line!(out, "        {} => return Ok({}),", id.0, types.cell(symbol, &call));
        } else {
            line!(out, "        {} => {call},", id.0);
        }
    }
    line!(out, "        _ => {{}}\n    }}\n    Ok(__rt::Blank::BLANK)\n}}");
}

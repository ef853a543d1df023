//! The lexer's tables, and the functions that run the tokens' actions.

use super::actions::Function;
use super::tables::{statics, widths};
use super::types::Types;
use super::writer::{Signature, Writer};
use super::{Module, scanner};
use crate::base::options::Layout;
use crate::grammar::Symbol;
use crate::lexer::Lexer;

pub fn items(module: &Module, lexer: &Lexer, out: &mut Writer) {
    let (tables, arrays) = (&lexer.tables, lexer.tables.arrays());
    let fields = statics("__LEXER", &arrays, out);
    let ty =
        format!("__rt::LexerTables<'static, {}>", widths(&arrays, &["dense", "lists", "matches"]));
    out.block_then(&format!("const __LEXER: {ty} = __rt::LexerTables"), ";", |out| {
        out.list(&fields);
        out.line(format!("width: {},", tables.width));
        out.line(format!("states: {},", tables.states));
        out.line(format!("dense_states: {},", tables.dense_states));
        out.line(format!("terminator: __rt::Terminal({}),", tables.terminator));
        out.line(format!("finds_breaks: {},", tables.finds_breaks));
        out.line(format!("has_long_skips: {},", tables.has_long_skips));
        out.line(format!("all_flags: {},", tables.all_flags));
        out.line(format!("end: __rt::Terminal({}),", tables.end));
    });
    out.gap();
    let is_fast = module.plan.layout() == Layout::Fast;
    let code = is_fast.then(|| scanner::as_code(tables, out)).flatten().unwrap_or_default();
    out.gap();
    out.line("struct __Lexer;");
    out.item("impl __rt::Lexer for __Lexer", |out| {
        let returns = "&__rt::LexerTables<'_, impl __rt::Int, impl __rt::Int, impl __rt::Int>";
        out.attribute("inline(always)");
        out.function(Signature::new("fn tables").parameter("&self").returns(returns), |out| {
            out.line("&__LEXER")
        });
        out.append(code);
    });
    values(module, out);
}

fn values(module: &Module, out: &mut Writer) {
    let types @ Types { grammar, value, .. } = &module.types;
    let signature = module
        .signature("__value")
        .parameter("__terminal: __rt::Terminal")
        .parameter("__lexeme: __rt::Lexeme<'input>")
        .returns(format!("__rt::Outcome<{grammar}, {value}>"));
    out.attribute("inline(always)");
    out.function(signature, |out| {
        out.line("let __bytes = __lexeme.bytes;");
        out.block("match __terminal.0", |out| {
            for id in module.grammar.terminals.ids() {
                let Some(function) = Function::of_token(module, id) else { continue };
                let symbol = Symbol::Terminal(id);
                let call = function.call(module, &|_| "__lexeme.span".to_owned());
                if types.is_typed(symbol) {
                    out.line(format!("{} => return Ok({}),", id.0, types.cell(symbol, &call)));
                } else {
                    out.line(format!("{} => {call},", id.0));
                }
            }
            out.block("_ =>", |_| {});
        });
        out.line("Ok(__rt::Blank::BLANK)");
    });
}

//! The type that stands for the grammar, and what the runtime learns from it under any method.

use super::Module;
use super::branches::is_one_of;
use super::text::{generic_names, tuple_or_one};
use super::types::Types;
use super::writer::{Signature, Writer};
use crate::base::index::Id;
use crate::base::options::Stack;
use crate::grammar::{Code, Fragment, Symbol};
use crate::plan::{Method, Plan};

pub fn items(module: &Module, out: &mut Writer) {
    let Types { grammar, grammar_generics: generics, value, user_error, .. } = &module.types;
    module.types.value_enum(out);
    let as_type = |name: String| if name.starts_with('\'') { format!("&{name} ()") } else { name };
    let marked: Vec<String> = generic_names(generics).into_iter().map(as_type).collect();
    out.line(format!("struct {grammar}(::core::marker::PhantomData<{}>);", tuple_or_one(&marked)));

    let values = match value_cells(module.plan).filter(|_| value != "()") {
        Some(cells) => format!("[{value}; {cells}]"),
        None => module.column(value, value != "()"),
    };
    let steers = |code: &Code| code.uses(&Fragment::ErrOk) || code.uses(&Fragment::ClearIn);
    let has_recovery = module.recovers() || module.grammar.all_code().any(steers);
    let terminals = module.grammar.terminals.ids();
    let typed: Vec<usize> = terminals
        .filter(|&id| module.types.is_typed(Symbol::Terminal(id)))
        .map(Id::index)
        .collect();
    out.item(&format!("impl{generics} __rt::Language for {grammar}"), |out| {
        out.line("type Names = __types::Tokens;");
        out.line(format!("type Value = {value};"));
        out.line(format!("type UserError = {user_error};"));
        out.line(format!("type Values = {values};"));
        out.line(format!("type Spans = {};", module.column("__rt::Span", module.keeps_spans())));
        out.line(format!("type Recovery = [__rt::Recovery; {}];", usize::from(has_recovery)));
        out.line(format!("const HAS_EMPTY_RULES: bool = {};", module.has_empty_rules()));
        out.attribute("inline(always)");
        let signature = Signature::new("fn has_value").parameter("terminal: __rt::Terminal");
        out.function(signature.returns("bool"), |out| out.line(is_one_of("terminal.0", &typed)));
    });
}

/// The cells for values, where a fixed stack needs fewer than its depth.
fn value_cells(plan: &Plan) -> Option<usize> {
    let (Method::Lr(_), Stack::Fixed(depth)) = (&plan.method, plan.stack) else { return None };
    let most = plan.table.most_values(&plan.grammar, depth);
    // An array of 2^n cells needs no bounds checks, which is worth a few cells.
    let rounded = most.next_power_of_two();
    Some(if rounded <= most + most / 4 { rounded } else { most })
}

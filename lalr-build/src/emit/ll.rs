//! The table of an LL(1) parser, and the function that drives it.

use super::entries::{Entries, push_function};
use super::text::{integer, line, static_array, widths};
use super::types::Types;
use super::{Method, Module, reductions};
use crate::base::options::Stack;
use crate::driver::pipeline::Subject;
use crate::ll::{LlParser, Packed};
use crate::lr::pack::width;

pub fn ll_module(subject: &Subject, parser: &LlParser) -> String {
    let module = Module::new(subject, parser.lexer.as_ref(), parser.stack);
    let mut items = String::from("\n");
    table(&parser.packed, &mut items);
    traits(&module, parser, &mut items);
    reductions::functions(&module, &mut items);
    reductions::dispatcher(&module, &parser.packed.rules, &mut items);
    push_function(&module, "__reduce", &mut items);
    let starts: Vec<String> = parser.packed.starts.iter().map(usize::to_string).collect();
    module.assemble(&Method { items, entries: Entries::for_engine(&module, &starts) })
}

fn table(packed: &Packed, out: &mut String) {
    let arrays = packed.arrays();
    let mut of_rows: Vec<String> =
        arrays.iter().map(|array| static_array(out, "__TABLE", array)).collect::<Vec<_>>();
    let own = of_rows.split_off(packed.rows.arrays().len());
    let Packed {
        first_goal, first_reduction, first_nullable, after_nullable, first_forced, ..
    } = packed;
    line!(
        out,
        "\nconst __TABLE: __rt::Predictive<'static, __rt::Linear<'static, {}>, {}> = __rt::Predictive {{",
        widths(&arrays, &["index", "symbols", "targets", "parents"]),
        widths(&arrays, &["defaults", "code", "lengths"])
    );
    line!(out, "    rows: __rt::Linear {{\n        {},", of_rows.join(",\n        "));
    line!(out, "        first_child: 0, longest_row: {},\n    }},", packed.rows.longest_row);
    line!(out, "    {},", own.join(",\n    "));
    line!(out, "    first_goal: {first_goal}, first_reduction: {first_reduction},");
    line!(
        out,
        "    first_nullable: {first_nullable}, after_nullable: {after_nullable}, first_forced: {first_forced},\n}};"
    );
}

fn traits(module: &Module, parser: &LlParser, out: &mut String) {
    let Types { grammar: name, grammar_generics: generics, .. } = &module.types;
    let position = integer(width(parser.packed.code.len()));
    let returns = match module.stack {
        Stack::Fixed(depth) => {
            format!("[{position}; {}]", parser.most_returns(module.grammar, depth))
        }
        Stack::Heap => module.column(position, true),
    };
    line!(out, "\nimpl{generics} __rt::Ll for {name} {{");
    line!(out, "    type Position = {position};\n    type Returns = {returns};");
    line!(
        out,
        "    #[inline(always)]\n    fn table(&self) -> &impl __rt::Predict {{\n        &__TABLE\n    }}\n}}"
    );
    line!(out, "\nimpl{generics} ::core::default::Default for {name} {{\n    #[inline(always)]");
    line!(
        out,
        "    fn default() -> Self {{\n        Self(::core::marker::PhantomData)\n    }}\n}}"
    );
    line!(out, "\ntype __Engine{generics} = __rt::LlMachine<{name}>;");
}

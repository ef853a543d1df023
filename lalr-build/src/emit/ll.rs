//! The table of an LL(1) parser, and the function that drives it.

use super::entries::{Entries, push_function};
use super::text::{integer, line, static_array, widths};
use super::types::Types;
use super::{Method, Module, reductions};
use crate::base::options::Stack;
use crate::ll::{Predictive, Program};
use crate::lr::pack::width;
use crate::plan::Plan;

pub fn ll_module(plan: &Plan, parser: &Predictive) -> String {
    let module = Module::new(plan);
    let mut items = String::from("\n");
    table(&parser.program, &mut items);
    traits(&module, parser, &mut items);
    reductions::functions(&module, &mut items);
    reductions::dispatcher(&module, &parser.program.rules, &mut items);
    push_function(&module, "__reduce", &mut items);
    let starts: Vec<String> = parser.program.starts.iter().map(usize::to_string).collect();
    module.assemble(&Method { items, entries: Entries::for_engine(&module, &starts) })
}

fn table(program: &Program, out: &mut String) {
    let arrays = program.arrays();
    let mut of_rows: Vec<String> =
        arrays.iter().map(|array| static_array(out, "__TABLE", array)).collect::<Vec<_>>();
    let own = of_rows.split_off(program.rows.arrays().len());
    let Program {
        first_goal, first_reduction, first_nullable, after_nullable, first_forced, ..
    } = program;
    line!(
        out,
        "\nconst __TABLE: __rt::Predictive<'static, __rt::Linear<'static, {}>, {}> = __rt::Predictive {{",
        widths(&arrays, &["index", "symbols", "targets", "parents"]),
        widths(&arrays, &["defaults", "code", "lengths"])
    );
    line!(out, "    rows: __rt::Linear {{\n        {},", of_rows.join(",\n        "));
    line!(out, "        first_child: 0, longest_row: {},\n    }},", program.rows.longest_row);
    line!(out, "    {},", own.join(",\n    "));
    line!(out, "    first_goal: {first_goal}, first_reduction: {first_reduction},");
    line!(
        out,
        "    first_nullable: {first_nullable}, after_nullable: {after_nullable}, first_forced: {first_forced},\n}};"
    );
}

fn traits(module: &Module, parser: &Predictive, out: &mut String) {
    let Types { grammar: name, grammar_generics: generics, .. } = &module.types;
    let position = integer(width(parser.program.code.len()));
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

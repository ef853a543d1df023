//! The tables of an LR parser, and the functions that drive them.

use super::branches::is_one_of;
use super::entries::{Entries, push_function};
use super::text::{integer, line, rows, static_array, widths};
use super::types::Types;
use super::{Method, Module, reductions, states};
use crate::base::options::Stack;
use crate::grammar::Symbol;
use crate::lr::automaton::StateId;
use crate::lr::pack::{Compact, Packed, Plain, Rows, width};
use crate::plan::Plan;

const FEW_RULES: usize = 64;

pub fn lr_module(plan: &Plan, packed: &Packed) -> String {
    let mut module = Module::new(plan);
    module.most_values = value_cells(plan);
    let mut items = String::from("\n");
    match packed {
        Packed::Plain(plain) => plain_table(plain, &mut items),
        Packed::Compact(compact) => compact_table(compact, &mut items),
    }
    traits(&module, packed, &mut items);
    reductions::functions(&module, &mut items);
    driver(&module, packed, &mut items);
    let starts: Vec<String> =
        (0..plan.grammar.starts.len()).map(|start| packed.start_state(start).to_string()).collect();
    module.assemble(&Method { items, entries: Entries::for_engine(&module, &starts) })
}

fn value_cells(plan: &Plan) -> Option<usize> {
    let Stack::Fixed(depth) = plan.stack else { return None };
    let most = plan.table.most_values(&plan.grammar, depth);
    // An array of 2^n cells needs no bounds checks, which is worth a few cells.
    let rounded = most.next_power_of_two();
    Some(if rounded <= most + most / 4 { rounded } else { most })
}

fn plain_table(plain: &Plain, out: &mut String) {
    let arrays = plain.arrays();
    let numbers = arrays.iter().filter(|array| array.name != "kinds");
    let fields: Vec<String> =
        numbers.map(|array| static_array(out, "__TABLE", array)).collect::<Vec<_>>();
    line!(
        out,
        "static __TABLE_KINDS: [__rt::Kind; {}] = {{ use __rt::Kind::{{A, E, G, R, S}}; [",
        plain.kinds.len()
    );
    rows(out, &plain.kinds.iter().map(|kind| format!("{kind:?}")).collect::<Vec<_>>());
    line!(
        out,
        "] }};\n\nconst __TABLE: __rt::Plain<'static, {}> = __rt::Plain {{",
        widths(&arrays, &["index", "symbols", "targets", "lengths"])
    );
    line!(out, "    kinds: &__TABLE_KINDS,\n    {},\n}};", fields.join(",\n    "));
}

fn compact_table(compact: &Compact, out: &mut String) {
    let arrays = compact.arrays();
    let mut fields: Vec<String> =
        arrays.iter().map(|array| static_array(out, "__TABLE", array)).collect::<Vec<_>>();
    let own = fields.split_off(fields.len() - 3);
    let (kind, generics) = match &compact.rows {
        Rows::Linear(rows) => {
            fields.push(format!(
                "first_child: {}, longest_row: {}",
                rows.first_child, rows.longest_row
            ));
            ("Linear", widths(&arrays, &["index", "symbols", "targets", "parents"]))
        }
        Rows::Displaced(rows) => {
            fields.push(format!("first_column: {}", rows.first_column));
            ("Displaced", widths(&arrays, &["offsets", "symbols", "targets"]))
        }
    };
    line!(
        out,
        "\nconst __TABLE: __rt::Compact<'static, __rt::{kind}<'static, {generics}>, {}> = __rt::Compact {{",
        widths(&arrays, &["gotos", "lengths", "lefts"])
    );
    line!(
        out,
        "    rows: __rt::{kind} {{\n        {},\n    }},\n    {},",
        fields.join(",\n        "),
        own.join(",\n    ")
    );
    line!(out, "    numbering: __rt::{:?},\n}};", compact.numbering);
}

fn traits(module: &Module, packed: &Packed, out: &mut String) {
    let Types { grammar: name, grammar_generics: generics, .. } = &module.types;
    let grammar = module.grammar;
    let state = integer(width(packed.largest_state()));
    line!(
        out,
        "\nimpl{generics} __rt::Lr for {name} {{\n    type State = {state};\n    type States = {};",
        module.column(state, true)
    );
    let saves: bool = module.has_empty_rules() && !grammar.settings.simple_errors;
    line!(out, "    type Saved = {};", module.column(state, saves));
    line!(out, "    type Intact = [::core::primitive::usize; {}];", usize::from(saves));
    line!(
        out,
        "    type Scratch = [{state}; {}];",
        module.plan.table.most_empty_symbols(&module.plan.analysis)
    );
    line!(out, "    const RECOVERS: bool = {};", module.recovers());
    line!(
        out,
        "    const HAS_FEW_RULES: ::core::primitive::bool = {};",
        grammar.rules.len() <= FEW_RULES
    );
    if module.recovers() {
        let is_typed = |&(_, state): &(usize, StateId)| {
            module
                .plan
                .table
                .entered_by(grammar, state)
                .is_some_and(|symbol| module.types.is_typed(symbol))
        };
        let typed: Vec<usize> = packed
            .origins()
            .into_iter()
            .enumerate()
            .filter(is_typed)
            .map(|(state, _)| state)
            .collect();
        line!(
            out,
            "    fn holds_value(state: __rt::State) -> ::core::primitive::bool {{\n        {}\n    }}",
            is_one_of("state.0", &typed)
        );
    }
    line!(
        out,
        "    #[inline(always)]\n    fn table(&self) -> &impl __rt::Table {{\n        &__TABLE\n    }}\n}}"
    );

    let end_uses = grammar
        .rules
        .iter()
        .flat_map(|rule| &rule.right)
        .filter(|&&symbol| symbol == Symbol::Terminal(grammar.end))
        .count();
    line!(
        out,
        "\nimpl{generics} __rt::Recovering for {name} {{\n    const NEW: Self = Self(::core::marker::PhantomData);"
    );
    line!(
        out,
        "    type Faults = [::core::option::Option<__rt::Fault<__types::Tokens>>; {}];",
        usize::from(module.recovers())
    );
    line!(
        out,
        "    const HAS_HANDLER: bool = {};\n    const END_USES: usize = {end_uses};\n}}",
        grammar.on_error.is_some()
    );
    line!(out, "\ntype __Engine{generics} = __rt::Machine<{name}>;");
}

fn driver(module: &Module, packed: &Packed, out: &mut String) {
    let Types { grammar, parameters, value, .. } = &module.types;
    line!(out, "\n#[inline(always)]");
    line!(
        out,
        "fn __advance<'input>(__parameters: &mut {parameters}, __stack: &mut __rt::Stack<{grammar}>, __next: &mut __rt::Token<{value}>) -> __rt::Outcome<{grammar}> {{"
    );
    if let Some(code) = states::as_code(module, packed) {
        line!(out, "{code}}}");
    } else {
        line!(
            out,
            "    __stack.drive(&__rt::Recovering::NEW, __next, #[inline(always)] |__reduction, __symbols, __handle| __reduce(__parameters, __reduction, __symbols, __handle))\n}}"
        );
        reductions::dispatcher(module, packed.rules(), out);
    }
    let advance: &str = "#[inline(always)] |__parameters, __stack, __next| __advance(__parameters, __stack, __next)";
    push_function(module, advance, out);
}

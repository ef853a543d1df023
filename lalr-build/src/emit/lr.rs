//! The tables of an LR parser, and the functions that drive them.

use super::branches::is_one_of;
use super::entries::{Entries, push_function};
use super::tables::{statics, widths};
use super::text::integer;
use super::types::Types;
use super::writer::{Signature, Writer};
use super::{Module, ParserCode, reductions, states};
use crate::grammar::Symbol;
use crate::lr::pack::{Compact, Packed, Plain, Rows, width};

const FEW_RULES: usize = 64;

pub fn parser(module: &Module, packed: &Packed) -> ParserCode {
    let mut items = Writer::default();
    match packed {
        Packed::Plain(plain) => plain_table(plain, &mut items),
        Packed::Compact(compact) => compact_table(compact, &mut items),
    }
    lr_trait(module, packed, &mut items);
    recovering_trait(module, &mut items);
    reductions::functions(module, &mut items);
    driver(module, packed, &mut items);
    let starts = 0..module.grammar.starts.len();
    let starts: Vec<String> = starts.map(|start| packed.start_state(start).to_string()).collect();
    ParserCode { items, entries: Entries::for_engine(module, &starts) }
}

fn plain_table(plain: &Plain, out: &mut Writer) {
    let mut arrays = plain.arrays();
    arrays.retain(|array| array.name != "kinds");
    let fields = statics("__TABLE", &arrays, out);
    let kinds: Vec<String> = plain.kinds.iter().map(|kind| format!("{kind:?}")).collect();
    out.block_then(&format!("static __TABLE_KINDS: [__rt::Kind; {}] =", kinds.len()), ";", |out| {
        out.import("use __rt::Kind", "A, E, G, R, S");
        out.array("", &kinds, "");
    });
    out.gap();
    let widths = widths(&arrays, &["index", "symbols", "targets", "lengths"]);
    out.block_then(
        &format!("const __TABLE: __rt::Plain<'static, {widths}> = __rt::Plain"),
        ";",
        |out| {
            out.line("kinds: &__TABLE_KINDS,");
            out.list(&fields);
        },
    );
}

fn compact_table(compact: &Compact, out: &mut Writer) {
    let arrays = compact.arrays();
    let mut of_rows = statics("__TABLE", &arrays, out);
    let own = of_rows.split_off(of_rows.len() - 3);
    let (kind, row_widths) = match &compact.rows {
        Rows::Linear(rows) => {
            of_rows.push(format!("first_child: {}", rows.first_child));
            of_rows.push(format!("longest_row: {}", rows.longest_row));
            ("__rt::Linear", widths(&arrays, &["index", "symbols", "targets", "parents"]))
        }
        Rows::Displaced(rows) => {
            of_rows.push(format!("first_column: {}", rows.first_column));
            ("__rt::Displaced", widths(&arrays, &["offsets", "symbols", "targets"]))
        }
    };
    let own_widths = widths(&arrays, &["gotos", "lengths", "lefts"]);
    let ty = format!("__rt::Compact<'static, {kind}<'static, {row_widths}>, {own_widths}>");
    out.block_then(&format!("const __TABLE: {ty} = __rt::Compact"), ";", |out| {
        out.block_then(&format!("rows: {kind}"), ",", |out| out.list(&of_rows));
        out.list(&own);
        out.line(format!("numbering: __rt::{:?},", compact.numbering));
    });
}

fn lr_trait(module: &Module, packed: &Packed, out: &mut Writer) {
    let Types { grammar: name, grammar_generics: generics, .. } = &module.types;
    let (plan, grammar) = (module.plan, module.grammar);
    let state = integer(width(packed.largest_state()));
    let saves = module.has_empty_rules() && !grammar.settings.simple_errors;
    out.item(&format!("impl{generics} __rt::Lr for {name}"), |out| {
        out.line(format!("type State = {state};"));
        out.line(format!("type States = {};", module.column(state, true)));
        out.line(format!("type Saved = {};", module.column(state, saves)));
        out.line(format!("type Intact = [usize; {}];", usize::from(saves)));
        out.line(format!(
            "type Scratch = [{state}; {}];",
            plan.table.most_empty_symbols(&plan.analysis)
        ));
        out.line(format!("const RECOVERS: bool = {};", module.recovers()));
        out.line(format!("const HAS_FEW_RULES: bool = {};", grammar.rules.len() <= FEW_RULES));
        if module.recovers() {
            let signature = Signature::new("fn holds_value").parameter("state: __rt::State");
            let test = is_one_of("state.0", &states_with_values(module, packed));
            out.function(signature.returns("bool"), |out| out.line(test));
        }
        out.attribute("inline(always)");
        let signature = Signature::new("fn table").parameter("&self").returns("&impl __rt::Table");
        out.function(signature, |out| out.line("&__TABLE"));
    });
}

/// The packed states that are entered by a symbol with a type.
fn states_with_values(module: &Module, packed: &Packed) -> Vec<usize> {
    let origins = packed.origins();
    let has_value = |&state: &usize| {
        let symbol = module.plan.table.entered_by(module.grammar, origins[state]);
        symbol.is_some_and(|symbol| module.types.is_typed(symbol))
    };
    (0..origins.len()).filter(has_value).collect()
}

fn recovering_trait(module: &Module, out: &mut Writer) {
    let Types { grammar: name, grammar_generics: generics, .. } = &module.types;
    let grammar = module.grammar;
    let symbols = grammar.rules.iter().flat_map(|rule| &rule.right);
    let end_uses = symbols.filter(|&&symbol| symbol == Symbol::Terminal(grammar.end)).count();
    let fault = "::core::option::Option<__rt::Fault<__types::Tokens>>";
    out.item(&format!("impl{generics} __rt::Recovering for {name}"), |out| {
        out.line(format!("type Faults = [{fault}; {}];", usize::from(module.recovers())));
        out.line("const NEW: Self = Self(::core::marker::PhantomData);");
        out.line(format!("const HAS_HANDLER: bool = {};", grammar.on_error.is_some()));
        out.line(format!("const END_USES: usize = {end_uses};"));
    });
    out.line(format!("type __Engine{generics} = __rt::Machine<{name}>;"));
}

fn driver(module: &Module, packed: &Packed, out: &mut Writer) {
    const REDUCE: &str = "#[inline(always)] |__reduction, __symbols, __handle| \
        __reduce(__parameters, __reduction, __symbols, __handle)";
    const ADVANCE: &str = "#[inline(always)] |__parameters, __stack, __next| \
        __advance(__parameters, __stack, __next)";
    let Types { grammar, value, .. } = &module.types;
    let signature = module
        .signature("__advance")
        .parameter(format!("__stack: &mut __rt::Stack<{grammar}>"))
        .parameter(format!("__next: &mut __rt::Token<{value}>"))
        .returns(format!("__rt::Outcome<{grammar}>"));
    out.attribute("inline(always)");
    if let Some(code) = states::as_code(module, packed) {
        out.function(signature, |out| out.append(code));
    } else {
        out.function(signature, |out| {
            out.line(format!("__stack.drive(&__rt::Recovering::NEW, __next, {REDUCE})"));
        });
        reductions::dispatcher(module, packed.rules(), out);
    }
    push_function(module, ADVANCE, out);
}

//! A recursive-descent parser: a function for each nonterminal, and no tables.

mod body;

use std::collections::HashMap;

use self::body::Body;
use super::actions::report;
use super::entries::{Entries, Signatures};
use super::names::{Unique, snake_case};
use super::text::{comment, line};
use super::tokens::{token_type, variants};
use super::types::Types;
use super::{Method, Module};
use crate::base::diagnostic::Diagnostic;
use crate::base::index::{Id, IdVec};
use crate::base::options::Stack;
use crate::base::sorted::Sort;
use crate::grammar::{Origin, Symbol, Terminal, TerminalSet};
use crate::ll::{Goal, Predictive, Sets};
use crate::plan::Plan;
use crate::plan::descent::Functions;

/// The most lines of all the functions.
const MOST_LINES: usize = 1_000_000;

pub fn descent_module(
    plan: &Plan,
    parser: &Predictive,
    flow: &Functions,
) -> Result<String, Diagnostic> {
    let Stack::Fixed(depth) = plan.stack else { unreachable!("the plan refuses the heap") };
    let module = Module::new(plan);
    let mut writer = Writer::new(&module, flow, &parser.sets);
    let mut functions = String::new();
    for &goal in &flow.called {
        functions += &Body::function(&mut writer, goal)?;
    }
    for start in 0..flow.rewritten.starts.len() {
        functions += &Body::sentence(&mut writer, start)?;
    }
    let items = writer.vocabulary() + &functions;
    Ok(module.assemble(&Method { items, entries: entries(&module, depth) }))
}

/// What the functions share.
struct Writer<'a> {
    module: &'a Module<'a>,
    flow: &'a Functions,
    sets: &'a Sets,
    keeps_spans: bool,
    /// Each terminal's constant in `__T`.
    terminals: IdVec<Terminal, String>,
    functions: HashMap<Goal, String>,
    /// The number of each set's constant.
    constants: HashMap<TerminalSet, usize>,
    lines_left: usize,
}

impl<'a> Writer<'a> {
    fn new(module: &'a Module, flow: &'a Functions, sets: &'a Sets) -> Self {
        let grammar = module.grammar;
        let mut terminals: IdVec<Terminal, String> =
            grammar.terminals.ids().map(|id| format!("_{}", id.0)).collect();
        terminals[grammar.end] = "_End".to_owned();
        variants(grammar).into_iter().for_each(|(id, name)| terminals[id] = name);
        let mut unique = Unique::default();
        let name = |&goal: &Goal| {
            let info = &grammar.nonterminals[flow.rewritten.goals[goal].gives];
            let stem = match info.origin {
                Origin::Group => format!("group_{}", goal.0),
                Origin::Optional(_) => format!("optional_{}", goal.0),
                Origin::List { .. } => format!("list_{}", goal.0),
                _ => snake_case(&info.name),
            };
            (goal, unique.claim(&format!("__parse_{stem}")))
        };
        Self {
            module,
            flow,
            sets,
            keeps_spans: module.keeps_spans(),
            terminals,
            functions: flow.called.iter().map(name).collect(),
            constants: HashMap::new(),
            lines_left: MOST_LINES,
        }
    }

    fn constant(&mut self, set: TerminalSet) -> String {
        let next = self.constants.len();
        format!("__SET_{}", self.constants.entry(set).or_insert(next))
    }

    /// The generics and the first parameters of every function.
    fn head(&self) -> String {
        let Types { grammar, parameters, .. } = &self.module.types;
        format!(
            "<'input, __S: __rt::Source<'input, {grammar}>>(__p: &mut __Descent<'input, __S>, __parameters: &mut {parameters}"
        )
    }

    /// The terminals, the sets of them, and the functions that read one.
    fn vocabulary(&self) -> String {
        let (module, grammar) = (self.module, self.module.grammar);
        let words = grammar.terminals.len().div_ceil(32);
        let mut out = format!("\ntype __Set = __rt::Set<{words}>;\n");
        line!(
            out,
            "type __Descent<'input, S> = __rt::Descent<{}, S, {words}>;",
            module.types.grammar
        );
        line!(out, "\n#[allow(non_upper_case_globals)]\nmod __T {{");
        for (id, name) in self.terminals.enumerate() {
            line!(out, "    pub const {name}: usize = {};", id.0);
        }
        line!(out, "}}\n");
        let mut constants: Vec<(&TerminalSet, &usize)> = self.constants.iter().collect();
        constants.order_by_key(|&(_, number)| number);
        for (set, number) in constants {
            let mut bits = vec![0_u32; words];
            set.iter().for_each(|id| bits[id.index() / 32] |= 1 << (id.index() % 32));
            let bits: Vec<String> = bits.iter().map(|word| format!("{word:#x}")).collect();
            let names: Vec<&str> =
                set.iter().map(|id| grammar.name(Symbol::Terminal(id))).collect();
            let (bits, names) = (bits.join(", "), comment(&names.join(" ")));
            line!(out, "const __SET_{number}: __Set = __rt::Set([{bits}]); // {names}");
        }

        line!(out, "\n#[inline(always)]");
        line!(
            out,
            "fn __kind<'input>(token: &__types::{}) -> __rt::Terminal {{",
            token_type(module)
        );
        line!(out, "    __rt::Terminal(match *token {{");
        for (_, name) in variants(grammar) {
            line!(out, "        __types::Token::{name} {{ .. }} => __T::{name},");
        }
        line!(out, "    }})\n}}\n\n#[inline]");
        line!(out, "fn __advance{}, __expected: __Set) -> {} {{", self.head(), result("()"));
        let value = match module.lexer {
            Some(_) => "__value(__parameters, __terminal, __lexeme)",
            None => "Ok(__rt::Blank::BLANK)",
        };
        line!(out, "    __p.advance(__expected, |__terminal, __lexeme| {value})\n}}");
        out
    }
}

fn result(value: &str) -> String {
    format!("::core::result::Result<{value}, __rt::Stop>")
}

fn entries(module: &Module, depth: usize) -> Entries {
    let (signatures, mut entries) = (Signatures::new(module), Entries::new());
    let report: String = report(module);
    for (number, start) in signatures.starts.iter().enumerate() {
        let body = |source: &str, has_input: bool, out: &mut String| {
            line!(out, "    let __parameters = &mut {};", signatures.tuple(has_input));
            line!(out, "    let mut __p = __Descent::<'input, _>::new(__rt::{source}, {depth});");
            line!(out, "    match __sentence_{number}(&mut __p, __parameters) {{");
            line!(out, "        Ok(__result) => Ok(__result),");
            line!(out, "        Err(_) => Err(__p.error(|__error| {{ {report} }})),\n    }}\n}}");
        };
        for suffix in &start.suffixes {
            if module.lexer.is_some() {
                signatures.open_parse(start, suffix, &mut entries);
                body("TextSource::new(__Lexer, __input, __checked)", true, &mut entries.functions);
            }
            if signatures.takes_tokens() {
                signatures.open_parse_tokens(start, suffix, &mut entries);
                body("TokenSource::new(__tokens, __kind, __token)", false, &mut entries.functions);
            }
        }
    }
    entries
}

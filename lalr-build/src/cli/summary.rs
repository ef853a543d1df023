//! The figures that `check` prints.

use serde_json::{Value, json};

use crate::base::diagnostic::plural;
use crate::base::options::{Algorithm, Stack};
use crate::emit;
use crate::lr::table::{ConflictCounts, weakest_method};
use crate::plan::{Method, Plan};
use crate::tools::report;

/// The ways to nest that a summary names.
const MOST_NESTINGS: usize = 6;

pub struct Summary<'a> {
    plan: &'a Plan<'a>,
    method: Figures,
    weakest: Option<Algorithm>,
    lexer_bytes: Option<usize>,
    /// The rules of each way to nest without limit, and the symbols that a level takes.
    nestings: Vec<(Vec<String>, usize)>,
}

/// The figures that depend on the method.
struct Figures {
    /// For a top-down method, the rows of its table.
    states: usize,
    conflicts: ConflictCounts,
    /// The cells of a top-down table that have several productions.
    clashes: Option<usize>,
    layout: Option<&'static str>,
    table_bytes: usize,
    stack: Stack,
    stack_bound: Option<usize>,
}

impl Figures {
    fn new(plan: &Plan) -> Self {
        let has_tables: bool = plan.algorithm() != Algorithm::Descent;
        match &plan.method {
            Method::Lr(packed) => Self {
                states: plan.table.states.len(),
                conflicts: plan.table.conflict_counts(),
                clashes: None,
                layout: Some(plan.layout().name()),
                table_bytes: packed.bytes(),
                stack: plan.stack,
                stack_bound: plan.stack_bound,
            },
            Method::Ll1(parser) | Method::Descent(parser, _) => Self {
                states: parser.rewritten.goals.len(),
                conflicts: ConflictCounts::default(),
                clashes: Some(parser.clashes.len()),
                layout: None,
                table_bytes: if has_tables { parser.program.bytes() } else { 0 },
                stack: plan.stack,
                stack_bound: plan.stack_bound,
            },
        }
    }

    fn table_text(&self) -> String {
        let (states, rows) = (plural(self.states, "state"), plural(self.states, "row"));
        let ConflictCounts { shift_reduce, reduce_reduce } = self.conflicts;
        match self.clashes {
            Some(0) => format!("{rows}, no conflicts"),
            Some(clashes) => format!("{rows}, {}", plural(clashes, "conflict")),
            None if shift_reduce + reduce_reduce == 0 => format!("{states}, no conflicts"),
            None => format!(
                "{states}, {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"
            ),
        }
    }

    fn stack_text(&self) -> String {
        let room: String = match self.stack {
            Stack::Fixed(depth) => format!("room for {}", plural(depth, "symbol")),
            Stack::Heap => "on the heap".to_owned(),
        };
        match self.stack_bound {
            Some(bound) => format!("{room}; no input takes more than {bound}"),
            None => format!("{room}; nesting has no limit"),
        }
    }
}

impl<'a> Summary<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        let grammar = &plan.grammar;
        let nestings = plan.table.nestings(grammar, MOST_NESTINGS).into_iter().map(|nesting| {
            (nesting.rules.iter().map(|&rule| grammar.show_rule(rule)).collect(), nesting.symbols)
        });
        Self {
            plan,
            method: Figures::new(plan),
            weakest: weakest_method(grammar, &plan.analysis),
            lexer_bytes: plan.lexer.as_ref().map(report::lexer_bytes),
            nestings: nestings.collect(),
        }
    }

    fn rules(&self) -> usize {
        self.plan.grammar.rules.len() - self.plan.grammar.starts.len()
    }

    pub fn text(&self) -> String {
        let Self { plan, method, .. } = self;
        let weakest: String = match self.weakest {
            Some(weakest) => {
                format!("the weakest LR method with no conflict is {}", weakest.name())
            }
            None => "every LR method has conflicts".to_owned(),
        };
        let tables: String =
            method.layout.map_or("tables".to_owned(), |name| format!("{name} tables"));
        let lexer: String =
            self.lexer_bytes.map_or("no lexer".to_owned(), |n| format!("{n} of lexer"));
        let (bytes, names) = (plural(method.table_bytes, "byte"), emit::name_bytes(&plan.grammar));
        let rules: String = plural(self.rules(), "rule");
        let mut lines: Vec<String> = vec![
            format!("{}: {rules}, {}", plan.source.name, method.table_text()),
            format!("  method  {}; {weakest}", plan.algorithm().name()),
            format!("  flash   {bytes} of {tables}, {lexer}, {names} of names"),
            format!("  stack   {}", method.stack_text()),
        ];
        lines.extend(self.nestings.iter().map(|(rules, symbols)| {
            format!("          {} a level: {}", plural(*symbols, "symbol"), rules.join("; "))
        }));
        lines.join("\n")
    }

    pub fn json(&self) -> Value {
        let Self { plan, method, .. } = self;
        let nesting =
            |(rules, symbols): &(Vec<String>, usize)| json!({ "rules": rules, "symbols": symbols });
        json!({
            "file": plan.source.name,
            "algorithm": plan.algorithm().name(),
            "layout": method.layout,
            "rules": self.rules(),
            "states": method.states,
            "shift_reduce": method.conflicts.shift_reduce,
            "reduce_reduce": method.conflicts.reduce_reduce,
            "ll1_conflicts": method.clashes,
            "weakest_algorithm": self.weakest.map(Algorithm::name),
            "table_bytes": method.table_bytes,
            "lexer_bytes": self.lexer_bytes,
            "name_bytes": emit::name_bytes(&plan.grammar),
            "stack_bound": method.stack_bound,
            "nestings": self.nestings.iter().map(nesting).collect::<Value>(),
        })
    }
}

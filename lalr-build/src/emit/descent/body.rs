//! Writes one function. What an LR parser would have on its stack lies in variables: the value of
//! the Nth symbol in `__N`, and its span in `__spanN`.

use super::{Writer, result};
use crate::base::diagnostic::Diagnostic;
use crate::base::problem::Problem;
use crate::base::sorted::Sort;
use crate::emit::actions::Function;
use crate::emit::reductions;
use crate::emit::text::comment;
use crate::grammar::{Lexeme, RuleId, Symbol, Terminal, TerminalSet};
use crate::ll::{Goal, Item, Production};
use crate::plan::descent::Nesting;

/// Goals within one another in a function. rustc's own stack is not much deeper.
const DEEPEST: usize = 100;

type Written = Result<(), Diagnostic>;

pub struct Body<'a, 'w> {
    writer: &'w mut Writer<'a>,
    function: Goal,
    nesting: Nesting,
    /// The goals that a jump can reach by a label, each with the word for that jump.
    labels: Vec<(Goal, &'static str)>,
    depth: usize,
    indent: usize,
    out: String,
}

/// What is known at a place in a right side.
struct Place {
    stack: Vec<Symbol>,
    /// The token after the symbols has been read.
    has_read: bool,
    /// It has been found to be this one.
    known: Option<Terminal>,
}

impl<'a, 'w> Body<'a, 'w> {
    fn new(writer: &'w mut Writer<'a>, function: Goal) -> Self {
        let (nesting, out) = (writer.flow.nesting(function), String::from("\n"));
        Self { writer, function, nesting, labels: Vec::new(), depth: 0, indent: 0, out }
    }

    /// The function for `goal`. It begins with its first token read.
    pub fn function(writer: &'w mut Writer<'a>, goal: Goal) -> Result<String, Diagnostic> {
        let (types, info) = (&writer.module.types, &writer.flow.rewritten.goals[goal]);
        let mut body = Self::new(writer, goal);
        let taken = body.variables(&info.takes, 0).into_iter();
        let taken: String = taken.map(|(name, ty)| format!(", mut {name}: {ty}")).collect();
        let (name, head) = (body.writer.functions[&goal].clone(), body.writer.head());
        let returns = result(&types.of(Symbol::Nonterminal(info.gives)));
        body.line("#[inline]");
        body.open(&format!("fn {name}{head}, __follow: __Set{taken}) -> {returns} {{"));
        body.goal(goal)?;
        body.close("}");
        Ok(body.out)
    }

    /// The function for all the input as the `number`th start symbol.
    pub fn sentence(writer: &'w mut Writer<'a>, number: usize) -> Result<String, Diagnostic> {
        let (module, goal) = (writer.module, writer.flow.rewritten.starts[number]);
        let symbol = Symbol::Nonterminal(module.grammar.starts[number].symbol);
        let mut body = Self::new(writer, goal);
        let (head, returns) = (body.writer.head(), result(&module.types.of(symbol)));
        body.line("#[inline(always)]");
        body.open(&format!("fn __sentence_{number}{head}) -> {returns} {{"));
        let end = Item::Terminal(module.grammar.end);
        let mut place = Place { stack: Vec::new(), has_read: false, known: None };
        body.read(&mut place, &[Item::Goal(goal), end]);
        body.call(&mut place, goal, &[end], 0);
        body.token(&mut place, module.grammar.end)?;
        body.line(&format!("Ok({})", body.value(symbol, 0)));
        body.close("}");
        Ok(body.out)
    }

    fn line(&mut self, text: &str) {
        self.writer.lines_left = self.writer.lines_left.saturating_sub(1);
        self.out += &format!("{}{text}\n", "    ".repeat(self.indent));
    }

    fn open(&mut self, text: &str) {
        self.line(text);
        self.indent += 1;
    }

    fn close(&mut self, text: &str) {
        self.indent -= 1;
        self.line(text);
    }

    /// The names and types of the variables for `symbols`, which lie above `base` others.
    fn variables(&self, symbols: &[Symbol], base: usize) -> Vec<(String, String)> {
        let (types, keeps_spans) = (&self.writer.module.types, self.writer.keeps_spans);
        let of_symbol = |(&symbol, place): (&Symbol, usize)| {
            let value = types.is_typed(symbol).then(|| (value_name(place), types.of(symbol)));
            value
                .into_iter()
                .chain(keeps_spans.then(|| (span_name(place), "__rt::Span".to_owned())))
        };
        symbols.iter().zip(base..).flat_map(of_symbol).collect()
    }

    /// The tuple of what a jump to `goal` hands over, with `mode` before each name.
    fn handed(&self, goal: Goal, mode: &str) -> String {
        let variables = self.variables(&self.writer.flow.rewritten.goals[goal].takes, 0);
        let names: Vec<String> =
            variables.iter().map(|(name, _)| format!("{mode}{name}")).collect::<Vec<_>>();
        if names.len() == 1 { names.concat() } else { format!("({})", names.join(", ")) }
    }

    fn value(&self, symbol: Symbol, place: usize) -> String {
        if self.writer.module.types.is_typed(symbol) { value_name(place) } else { "()".to_owned() }
    }

    /// Writes `expression`, and keeps its value as that of `symbol`.
    fn bind(&mut self, symbol: Symbol, place: usize, expression: &str) {
        if self.writer.module.types.is_typed(symbol) {
            self.line(&format!("let mut {} = {expression};", value_name(place)));
        } else if expression != "()" {
            self.line(&format!("{expression};"));
        }
    }

    fn bind_span(&mut self, name: &str, expression: &str) {
        if self.writer.keeps_spans && name != expression {
            self.line(&format!("let {name} = {expression};"));
        }
    }

    /// Writes `goal` and all that it jumps to. Every path ends in a return or a jump to a label.
    fn goal(&mut self, goal: Goal) -> Written {
        let joins = self.nesting.joins.get(&goal).cloned().unwrap_or_default();
        self.depth += 1 + joins.len();
        if self.depth > DEEPEST || self.writer.lines_left == 0 {
            let gives = self.writer.flow.rewritten.goals[self.function].gives;
            let info = &self.writer.module.grammar.nonterminals[gives];
            let message = format!("the function for `{}` would be too large to compile", info.name);
            return Err(Diagnostic::error(Problem::Limit, info.span, message)
                .help("use `algorithm = \"ll1\"`"));
        }
        let is_loop = self.nesting.loops.contains(&goal);
        if is_loop {
            self.line(&format!("let mut __carried{} = {};", goal.0, self.handed(goal, "")));
            self.open(&format!("'continue{}: loop {{", goal.0));
            self.line(&format!("let {} = __carried{};", self.handed(goal, "mut "), goal.0));
            self.labels.push((goal, "continue"));
        }
        for &join in joins.iter().rev() {
            self.open(&format!("let {} = 'break{}: {{", self.handed(join, "mut "), join.0));
            self.labels.push((join, "break"));
        }
        self.choice(goal)?;
        for &join in &joins {
            self.labels.pop();
            self.close("};");
            self.goal(join)?;
        }
        if is_loop {
            self.labels.pop();
            self.close("}");
        }
        self.depth -= 1 + joins.len();
        Ok(())
    }

    fn choice(&mut self, goal: Goal) -> Written {
        let (rights, sets) =
            (&self.writer.flow.rewritten.goals[goal].productions, self.writer.sets);
        if rights.len() == 1 {
            return self.production(Production { goal, alternative: 0 }, None);
        }
        let mut arms: Vec<((TerminalSet, bool), usize)> =
            rights.iter().map(|right| sets.first_of(right)).zip(0..).collect();
        arms.order_by_key(|&((_, is_nullable), _)| is_nullable);
        self.open("match __p.peek() {");
        for ((first, is_nullable), alternative) in arms {
            let names: Vec<String> = first.iter().map(|terminal| self.terminal(terminal)).collect();
            let pattern = if is_nullable { "_".to_owned() } else { names.join(" | ") };
            self.open(&format!("{pattern} => {{"));
            let known = first.iter().next().filter(|_| !is_nullable && names.len() == 1);
            self.production(Production { goal, alternative }, known)?;
            self.close("}");
        }
        if !sets.nullable[goal] {
            self.line("_ => return Err(__rt::Stop),");
        }
        self.close("}");
        Ok(())
    }

    fn production(&mut self, production: Production, known: Option<Terminal>) -> Written {
        let (flow, grammar) = (self.writer.flow, self.writer.module.grammar);
        let (info, right) =
            (&flow.rewritten.goals[production.goal], flow.rewritten.right(production));
        self.line(&format!("// {}", comment(&flow.rewritten.show(grammar, production))));
        let mut place = Place { stack: info.takes.clone(), has_read: true, known };
        for (at, &item) in right.iter().enumerate() {
            match item {
                Item::Terminal(terminal) => self.token(&mut place, terminal)?,
                Item::Marker(rule) => self.reduce(&place, rule),
                Item::Goal(goal) => {
                    self.read(&mut place, &right[at..]);
                    if at + 1 == right.len() {
                        return self.jump(goal);
                    }
                    let waiting = place.stack.len() - flow.rewritten.goals[goal].takes.len();
                    let counted =
                        if flow.counts_depth(self.function, goal) { waiting.max(1) } else { 0 };
                    self.call(&mut place, goal, &right[at + 1..], counted);
                }
            }
            flow.rewritten.apply(grammar, item, &mut place.stack);
        }
        if flow.looks_ahead[self.function] {
            self.read(&mut place, &[]);
        }
        self.line(&format!("return Ok({});", self.value(Symbol::Nonterminal(info.gives), 0)));
        Ok(())
    }

    fn jump(&mut self, goal: Goal) -> Written {
        let (handed, number) = (self.handed(goal, ""), goal.0);
        match self.labels.iter().rfind(|&&(target, _)| target == goal) {
            Some((_, "break")) => self.line(&format!("break 'break{number} {handed};")),
            Some(_) => {
                self.line(&format!("__carried{number} = {handed};"));
                self.line(&format!("continue 'continue{number};"));
            }
            None => return self.goal(goal),
        }
        Ok(())
    }

    fn terminal(&self, terminal: Terminal) -> String {
        format!("__T::{}", self.writer.terminals[terminal])
    }

    /// The tokens that can come next, where `rest` is left of the function.
    fn expected(&mut self, rest: &[Item]) -> String {
        match self.writer.sets.first_of(rest) {
            (first, true) if first.is_empty() => "__follow".to_owned(),
            (first, true) => format!("{}.or(__follow)", self.writer.constant(first)),
            (first, false) => self.writer.constant(first),
        }
    }

    /// Reads the next token, unless that has been done.
    fn read(&mut self, place: &mut Place, rest: &[Item]) {
        if !std::mem::replace(&mut place.has_read, true) {
            let expected = self.expected(rest);
            self.line(&format!("__advance(__p, __parameters, {expected})?;"));
        }
    }

    fn token(&mut self, place: &mut Place, terminal: Terminal) -> Written {
        let (module, symbol) = (self.writer.module, Symbol::Terminal(terminal));
        if let Some(functions) = Function::of_raw(module, terminal) {
            self.raw(place, terminal, functions)?;
        }
        self.read(place, &[Item::Terminal(terminal)]);
        if place.known.take() != Some(terminal) {
            self.line(&format!("__p.expect({})?;", self.terminal(terminal)));
        }
        self.bind_span(&span_name(place.stack.len()), "__p.source.span()");
        if module.types.is_typed(symbol) {
            let cell = module.types.cell(symbol, &format!("mut {}", value_name(place.stack.len())));
            self.line(&format!(
                "let {cell} = __p.source.take() else {{ return Err(__rt::Stop) }};"
            ));
        }
        place.has_read = false;
        Ok(())
    }

    fn raw(&mut self, place: &mut Place, terminal: Terminal, functions: [Function; 2]) -> Written {
        let (module, token) = (self.writer.module, &self.writer.module.grammar.terminals[terminal]);
        if let (Lexeme::Raw(raw), true) = (&token.lexeme, place.has_read) {
            let message = "`descent` would read a token where these raw bytes begin";
            let help = "put a token before the `%raw` in its rule, or use `algorithm = \"ll1\"`";
            return Err(Diagnostic::error(Problem::Unsupported, raw.count.span, message).help(help));
        }
        let [count, piece] = functions.map(|function| {
            let base = place.stack.len() - function.symbols.len();
            let span_of =
                |at: Option<usize>| at.map_or("__span".to_owned(), |at| span_name(base + at));
            function.above(base).call(module, &span_of)
        });
        let (expected, name) =
            (self.expected(&[Item::Terminal(terminal)]), self.terminal(terminal));
        self.open("if __S::IS_TEXT {");
        self.line(&format!("let __span = __rt::Span::at({});", end(place)));
        self.line(&format!("let __count = __p.attempt(__span, || Ok({count}))?;"));
        self.line(&format!("let (__bytes, __span) = __p.raw({expected}, {name}, __count);"));
        self.line(&format!("if !__bytes.is_empty() {{ __p.attempt(__span, || Ok({piece}))?; }}"));
        self.close("} else {");
        self.indent += 1;
        self.read(place, &[Item::Terminal(terminal)]);
        self.close("}");
        Ok(())
    }

    /// Calls the function for `goal`, with `counted` symbols towards the depth.
    fn call(&mut self, place: &mut Place, goal: Goal, rest: &[Item], counted: usize) {
        let (flow, follow) = (self.writer.flow, self.expected(rest));
        let info = &flow.rewritten.goals[goal];
        let base = place.stack.len() - info.takes.len();
        let taken = self.variables(&info.takes, base).into_iter();
        let taken: String = taken.map(|(name, _)| format!(", {name}")).collect();
        self.bind_span("__start", "__p.source.span().start");
        if counted > 0 {
            self.line(&format!("__p.descend({counted})?;"));
        }
        let call = format!("{}(__p, __parameters, {follow}{taken})?", self.writer.functions[&goal]);
        self.bind(Symbol::Nonterminal(info.gives), base, &call);
        if counted > 0 {
            self.line(&format!("__p.ascend({counted});"));
        }
        (place.has_read, place.known) = (flow.looks_ahead[goal], None);
        let own = format!("__rt::span_between(__start, {})", end(place));
        self.bind_span(&span_name(base), &self.span_from(&place.stack, base, own));
    }

    /// The span from the symbol at `base` to the end of `last`, which comes after the stack.
    fn span_from(&self, stack: &[Symbol], base: usize, last: String) -> String {
        let analysis = &self.writer.module.plan.analysis;
        let solid = stack[base..].iter().position(|&symbol| !analysis.is_nullable(symbol));
        let places = base..solid.map_or(stack.len(), |at| base + at + 1);
        places.rfold(last, |after, at| format!("__rt::span_over({}, {after})", span_name(at)))
    }

    fn reduce(&mut self, place: &Place, id: RuleId) {
        let (module, height) = (self.writer.module, place.stack.len());
        let rule = &module.grammar.rules[id];
        let base = height - rule.right.len();
        let span = match rule.right.len() {
            0 => format!("__rt::Span::at({})", end(place)),
            _ => self.span_from(&place.stack[..height - 1], base, span_name(height - 1)),
        };
        if module.grammar.is_silent(id) {
            return self.bind_span(&span_name(base), &span);
        }
        self.bind_span("__span", &span);
        let used = reductions::used_values(module, id);
        for at in (0..rule.right.len())
            .filter(|at| module.types.is_typed(rule.right[*at]) && !used.contains(at))
        {
            self.line(&format!("let _ = {{ {} }};", value_name(base + at)));
        }
        // A mid-rule action sees the symbols before it.
        let first = height
            - Function::of_rule(module, id)
                .map_or(rule.right.len(), |function| function.symbols.len());
        let span_of =
            |at: Option<usize>| at.map_or("__span".to_owned(), |at| span_name(first + at));
        let mut value = reductions::value_above(module, id, first, &span_of);
        if value.ends_with('?') || reductions::appends(module.grammar, id) {
            let span = if self.writer.keeps_spans { "__span" } else { "__p.source.span()" };
            value = format!("__p.attempt({span}, || Ok({value}))?");
        }
        self.bind(Symbol::Nonterminal(rule.left), base, &value);
        self.bind_span(&span_name(base), "__span");
    }
}

fn value_name(place: usize) -> String {
    format!("__{}", place + 1)
}

fn span_name(place: usize) -> String {
    format!("__span{}", place + 1)
}

/// Where the last token of the symbols ends.
fn end(place: &Place) -> &'static str {
    if place.has_read { "__p.source.end_before()" } else { "__p.source.span().end" }
}

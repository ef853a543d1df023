//! The `fast` layout's states, compiled to code: the body of `__advance`.
//!
//! It is two loops. In the first the token is pending, and in the second it has been shifted.
//! Rust has no `goto`, so a state that is known to come next is written out in place, as far as
//! the size allows, and otherwise reached through its loop's `match`.

use lalr_rt::__private::{Reduction, State, Step, Table, Terminal};

use super::branches::{alternatives, choose, indented, search};
use super::text::comment;
use super::{Module, reductions};
use crate::base::options::Layout;
use crate::base::sorted::{Sort, SortedMap, SortedSet};
use crate::grammar::Fragment;
use crate::lr::pack::{Compact, Packed};

/// With more shifts and reductions than this in one function, rustc takes long, and the code is
/// hardly faster than tables.
const MOST_SITES: usize = 400;
/// States are written out in place only up to this many.
const ROOMY_SITES: usize = 150;
const DEEPEST_INLINING: usize = 4;

type States = SortedSet<State>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    Pending,
    Shifted,
}

/// What is known on reaching a piece of code.
#[derive(Clone, Copy)]
struct Place<'a> {
    state: State,
    /// The states that can lie under it.
    below: &'a States,
    /// What the pending token can be. None are left once it is shifted.
    terminals: &'a [Terminal],
    /// How many more states may be written out in place.
    room: usize,
    /// The loop that the code is in.
    inside: Phase,
}

impl Place<'_> {
    fn phase(&self) -> Phase {
        if self.terminals.is_empty() { Phase::Shifted } else { Phase::Pending }
    }
}

pub fn as_code(module: &Module, packed: &Packed) -> Option<String> {
    let Packed::Compact(compact) = packed else { return None };
    let drops_tokens = module.grammar.all_code().any(|code| code.uses(&Fragment::ClearIn));
    if module.plan.layout() != Layout::Fast
        || compact.numbering.first_reduce > MOST_SITES
        || drops_tokens
    {
        return None;
    }
    let terminals: Vec<Terminal> = (0..=module.grammar.terminals.len()).map(Terminal).collect();
    let below = predecessors(compact, &terminals);
    (0..=DEEPEST_INLINING).rev().find_map(|room| {
        let sites_left = if room == 0 { MOST_SITES } else { ROOMY_SITES };
        Writer { module, compact, below: &below, sites_left, wanted: SortedSet::new() }
            .body(&terminals, room)
    })
}

fn predecessors(compact: &Compact, terminals: &[Terminal]) -> Vec<States> {
    let table = compact.runtime();
    let mut below = vec![States::new(); compact.numbering.first_reduce];
    for state in (0..compact.numbering.first_forced).map(State) {
        for &terminal in terminals {
            if let Step::Shift(target) = table.step(state, terminal) {
                below[target.0].insert(state);
            }
        }
    }
    for reduction in (0..compact.rules.len()).map(Reduction) {
        for state in compact.goto_sources(reduction) {
            below[table.goto(state, reduction).0].insert(state);
        }
    }
    below
}

struct Writer<'a> {
    module: &'a Module<'a>,
    compact: &'a Compact,
    below: &'a [States],
    sites_left: usize,
    /// The states that need an arm in a loop.
    wanted: SortedSet<(Phase, State)>,
}

/// Groups `items` by `key`, with the smallest group first.
fn grouped<T, K: Ord>(items: impl Iterator<Item = T>, key: impl Fn(&T) -> K) -> Vec<(K, Vec<T>)> {
    let mut groups: SortedMap<K, Vec<T>> = SortedMap::new();
    items.for_each(|item| groups.or_default(key(&item)).push(item));
    let mut groups: Vec<(K, Vec<T>)> = groups.into_iter().collect();
    groups.order_by_key(|(_, members)| members.len());
    groups
}

fn numbers(terminals: &[Terminal]) -> Vec<usize> {
    terminals.iter().map(|terminal| terminal.0).collect()
}

const TERMINAL: &str = "__next.terminal.0";

/// Each method gives `None` once the code is too large.
impl Writer<'_> {
    fn body(mut self, terminals: &[Terminal], room: usize) -> Option<String> {
        let resting = (0..self.compact.numbering.first_forced)
            .chain(self.compact.starts.iter().map(|&start| start as usize));
        self.wanted = resting.map(|state| (Phase::Pending, State(state))).collect();
        let mut arms: SortedMap<(Phase, State), String> = SortedMap::new();
        while let Some((inside, state)) = self.wanted.pop_first() {
            if !arms.contains_key(&(inside, state)) {
                let terminals = if inside == Phase::Pending { terminals } else { &[] };
                let code = self.state(Place {
                    state,
                    below: &self.below[state.0],
                    terminals,
                    room,
                    inside,
                })?;
                arms.insert((inside, state), format!("// state {}\n{code}", state.0));
            }
        }
        let of_phase = |wanted: Phase| {
            arms.iter()
                .filter(move |((phase, _), _)| *phase == wanted)
                .map(|((_, state), code)| (state.0, code.clone()))
        };
        let pending: Vec<(usize, String)> = of_phase(Phase::Pending).collect();
        let shifted: Vec<(usize, String)> = of_phase(Phase::Shifted).collect();
        let mut out = String::from("let mut __state = __stack.state().0;\n");
        out += &format!(
            "__state = 'pending: loop {{\n{}}};\n",
            indented(&search("__state", &pending))
        );
        if !shifted.is_empty() {
            out += &format!(
                "while __state >= {} {{\n{}}}\n",
                self.compact.numbering.first_forced,
                indented(&search("__state", &shifted))
            );
        }
        Some(indented(&(out + "__stack.rest(__rt::State(__state), Ok(()))")))
    }

    fn state(&mut self, place: Place) -> Option<String> {
        let table = self.compact.runtime();
        if let Some(reduction) = table.forced(place.state) {
            return self.reduce(reduction, place);
        }
        // Shifts that only reduce a token to the same nonterminal go on alike, so they share an arm.
        let continuation = |terminal: &Terminal| match table.step(place.state, *terminal) {
            Step::Shift(_) if place.room == 0 => (false, Step::Shift(State(0))),
            Step::Shift(target) => {
                match table.forced(target).filter(|&reduction| table.length(reduction) == 1) {
                    Some(reduction) => (true, Step::Shift(table.goto(place.state, reduction))),
                    None => (false, Step::Shift(target)),
                }
            }
            step => (false, step),
        };
        let mut groups = grouped(place.terminals.iter().copied(), continuation);
        // The likeliest arms are tested first.
        groups.order_by_key(|((_, step), terminals)| match step {
            Step::Shift(_) => (0, usize::MAX - terminals.len()),
            Step::Reduce(_) => (1, terminals.len()),
            Step::Accept | Step::Error => (2, terminals.len()),
        });
        let mut arms = Vec::new();
        for ((is_fused, step), terminals) in &groups {
            let inner = Place { terminals, ..place };
            let code = match *step {
                Step::Shift(target) => self.shift(inner, target, *is_fused)?,
                Step::Reduce(reduction) => self.reduce(reduction, inner)?,
                Step::Accept => "return Err(__rt::Halt::Accept);\n".to_owned(),
                Step::Error => format!(
                    "return __stack.rest(__rt::State({}), Err(__rt::Halt::Reject));\n",
                    place.state.0
                ),
            };
            arms.push((numbers(terminals), code));
        }
        Some(choose(TERMINAL, &arms))
    }

    /// With `is_fused`, the token is reduced at once, and `target` is the state after that.
    fn shift(&mut self, place: Place, target: State, is_fused: bool) -> Option<String> {
        let table = self.compact.runtime();
        self.sites_left = self.sites_left.checked_sub(1)?;
        let mut out = format!("__stack.shift(__rt::State({}), __next)?;\n", place.state.0);
        let groups = grouped(place.terminals.iter().copied(), |terminal| {
            match table.step(place.state, *terminal) {
                Step::Shift(target) => target,
                _ => target,
            }
        });
        let by_target = |body: &dyn Fn(State) -> String| -> String {
            let arms = groups.iter().map(|(target, terminals)| {
                format!("{} => {}, ", alternatives(&numbers(terminals)), body(*target))
            });
            let others = arms.take(groups.len() - 1).collect::<String>();
            format!("match {TERMINAL} {{ {others}_ => {} }}", body(groups[groups.len() - 1].0))
        };
        if place.room == 0 {
            let forced = groups
                .iter()
                .map(|&(target, _)| target)
                .filter(|&target| table.forced(target).is_some());
            for target in forced {
                self.wanted.insert((Phase::Shifted, target));
            }
            return Some(
                out + &format!("break 'pending {};\n", by_target(&|target| target.0.to_string())),
            );
        }
        if is_fused {
            let rule =
                |target: State| self.compact.rules[target.0 - self.compact.numbering.first_default];
            let action = by_target(&|target| reductions::call(self.module.grammar, rule(target)));
            out += &format!(
                "__stack.reduce(__rt::State(0), 1, #[inline(always)] |__symbols, __handle| {action})?;\n"
            );
        }
        Some(
            out + &self.go_to(Place {
                state: target,
                below: &States::from(vec![place.state]),
                terminals: &[],
                ..place
            })?,
        )
    }

    fn reduce(&mut self, reduction: Reduction, place: Place) -> Option<String> {
        let (table, grammar) = (self.compact.runtime(), self.module.grammar);
        let (rule, length) = (self.compact.rules[reduction.0], table.length(reduction));
        self.sites_left = self.sites_left.checked_sub(1)?;
        let mut uncovered =
            if length == 0 { States::from(vec![place.state]) } else { place.below.clone() };
        for _ in 1..length {
            uncovered =
                uncovered.iter().flat_map(|state| self.below[state.0].iter()).copied().collect();
        }
        let sources =
            self.compact.goto_sources(reduction).filter(|state| uncovered.contains(state));
        let mut arms = Vec::new();
        for (target, sources) in grouped(sources, |&state| table.goto(state, reduction)) {
            let code = self.go_to(Place {
                state: target,
                below: &sources.iter().copied().collect(),
                ..place
            })?;
            arms.push((sources.iter().map(|state| state.0).collect(), code));
        }
        if arms.is_empty() {
            return Some("return Err(__rt::Halt::Reject);\n".to_owned());
        }
        Some(format!(
            "// {}\nlet __under = __stack.reduce(__rt::State({}), {length}, #[inline(always)] |__symbols, __handle| {})?.0;\n{}",
            comment(&grammar.show_rule(rule)),
            place.state.0,
            reductions::call(grammar, rule),
            choose("__under", &arms),
        ))
    }

    fn go_to(&mut self, place: Place) -> Option<String> {
        let state = place.state.0;
        if place.phase() == Phase::Shifted && state < self.compact.numbering.first_forced {
            return Some(format!("return __stack.rest(__rt::State({state}), Ok(()));\n"));
        }
        if place.room > 1 {
            return self.state(Place { room: place.room - 1, ..place });
        }
        self.wanted.insert((place.phase(), place.state));
        Some(if place.phase() == place.inside {
            format!("__state = {state};\n")
        } else {
            format!("break 'pending {state};\n")
        })
    }
}

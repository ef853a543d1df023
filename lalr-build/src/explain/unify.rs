//! Searches for one string with two derivations that part at the conflict, after Isradisaikul and
//! Myers, "Finding Counterexamples from Parsing Conflicts" (PLDI, 2015).
//!
//! Two derivations grow outwards from the conflict, one for each action. To the left they walk
//! back over the same stack. To the right, what each still has to derive is expanded until it
//! matches the other's. They unify when both are the same nonterminal with nothing left over.
//!
//! The paper's search picks one predecessor state at each step to the left. This one keeps the set
//! of all that are possible, so it branches only on rules.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};
use std::rc::Rc;

use super::context::{ActionPair, Context};
use super::derivation::Derivation;
use super::route;
use super::shortest::Leads;
use super::state_sets::{SetId, StateSets};
use super::steps::StepsLeft;
use crate::base::digraph::{self, Relation};
use crate::base::index::{IdVec, define_id};
use crate::grammar::{Nonterminal, RuleId, Symbol, Terminal, TerminalSet};
use crate::lr::automaton::Item;

define_id! {
    /// A configuration, in order of discovery.
    ConfigurationId
}

define_id! {
    /// A step that could be taken, in order of discovery.
    OfferId
}

/// A step costs 1, and 1 more for each symbol that it adds. A symbol that is still unmatched
/// weighs this much on top, which steers the search towards closing what it has opened.
const UNMATCHED_COST: usize = 3;
/// Deriving a symbol that already matches is seldom of use.
const MISMATCH_COST: usize = 8;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    /// The states in which the part of the stack that has been walked over can begin.
    states: SetId,
    sides: [Side; 2],
    /// The conflict's terminal, until it has been matched.
    needed: Option<Terminal>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Side {
    /// The outermost rule's left side.
    left: Nonterminal,
    /// How many of that rule's symbols are still to be walked back over.
    behind: u32,
    /// What is still to be matched to the right.
    ahead: Vec<Symbol>,
}

/// The numbers say which side.
#[derive(Clone, Copy)]
enum SearchStep {
    Climb(usize, Item, SetId),
    Expand(usize, RuleId),
    Erase(usize),
    /// Both sides have the same nonterminal next.
    Match,
}

/// How to derive one string in two ways.
pub struct Unification {
    steps: Vec<SearchStep>,
    /// From the nonterminal with two derivations out to a start rule.
    pub route: Vec<Item>,
}

pub struct Unifier<'a> {
    context: &'a Context<'a>,
    sets: StateSets,
    /// A nonterminal ranks above those that it can begin with, unless they can begin with it.
    rank: IdVec<Nonterminal, usize>,
}

struct Visit {
    configuration: Rc<Configuration>,
    cost: usize,
    from: Option<(ConfigurationId, SearchStep)>,
}

/// Most steps are never taken, so a step waits here and not the configuration that it leads to.
#[derive(Default)]
struct Frontier {
    visits: IdVec<ConfigurationId, Visit>,
    seen: HashSet<Rc<Configuration>>,
    offers: IdVec<OfferId, (ConfigurationId, SearchStep, usize)>,
    pending: BinaryHeap<Reverse<(usize, OfferId)>>,
}

impl Frontier {
    /// `None` if the configuration has been seen.
    fn visit(
        &mut self,
        found: Configuration,
        cost: usize,
        from: Option<(ConfigurationId, SearchStep)>,
    ) -> Option<ConfigurationId> {
        let configuration = Rc::new(found);
        let is_new = self.seen.insert(Rc::clone(&configuration));
        is_new.then(|| self.visits.push(Visit { configuration, cost, from }))
    }

    fn offer(&mut self, from: ConfigurationId, steps: Vec<(SearchStep, usize)>) {
        let Visit { configuration, cost, .. } = &self.visits[from];
        let [one, other] = &configuration.sides;
        let unmatched =
            one.ahead.len().max(other.ahead.len()) + (one.behind + other.behind) as usize;
        for (step, more) in steps {
            let id = self.offers.push((from, step, cost + more));
            self.pending.push(Reverse((cost + more + UNMATCHED_COST * unmatched, id)));
        }
    }

    fn steps_to(&self, goal: ConfigurationId) -> Vec<SearchStep> {
        let back = std::iter::successors(self.visits[goal].from, |&(id, _)| self.visits[id].from);
        let mut steps: Vec<SearchStep> = back.map(|(_, step)| step).collect();
        steps.reverse();
        steps
    }
}

impl<'a> Unifier<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let count = context.grammar.nonterminals.len();
        let mut begins: Relation<Nonterminal> = IdVec::filled(count, Vec::new());
        for rule in context.grammar.rules.iter() {
            for &symbol in &rule.right {
                let Symbol::Nonterminal(inner) = symbol else { break };
                begins[rule.left].push(inner);
                if !context.analysis.nullable[inner] {
                    break;
                }
            }
        }
        let mut rank = IdVec::filled(count, 0);
        for (position, component) in digraph::components(&begins).into_iter().enumerate() {
            for member in component {
                rank[member] = position + 1;
            }
        }
        Self { context, sets: StateSets::default(), rank }
    }

    pub fn search(&mut self, pair: ActionPair, steps_left: &mut StepsLeft) -> Option<Unification> {
        let context = self.context;
        let sides = pair.actions.map(|action| {
            let item = action.item(context.grammar);
            Side { left: context.left(item), behind: item.dot, ahead: context.rest(item).collect() }
        });
        let states = self.sets.intern(vec![pair.state]);
        let first = Configuration { states, sides, needed: Some(pair.terminal) };
        let mut frontier = Frontier::default();
        let mut reached = frontier.visit(self.settle(first, steps_left)?, 0, None);
        loop {
            if let Some(id) = reached {
                let current = &frontier.visits[id].configuration;
                if let Some(route) = self.finish(current, steps_left) {
                    return Some(Unification { steps: frontier.steps_to(id), route });
                }
                let steps = self.steps(current, steps_left);
                steps_left.spend(steps.len() / 8)?;
                frontier.offer(id, steps);
            }
            let Reverse((_, offer)) = frontier.pending.pop()?;
            let (from, step, cost) = frontier.offers[offer];
            let next = self.apply(Configuration::clone(&frontier.visits[from].configuration), step);
            steps_left.spend(1 + (next.sides[0].ahead.len() + next.sides[1].ahead.len()) / 16)?;
            let settled = self.settle(next, steps_left);
            reached = settled.and_then(|next| frontier.visit(next, cost, Some((from, step))));
        }
    }

    /// If the sides have unified, the way out to a start rule.
    fn finish(&self, current: &Configuration, steps_left: &mut StepsLeft) -> Option<Vec<Item>> {
        let [one, other] = &current.sides;
        if one.behind > 0 || !one.ahead.is_empty() || one != other {
            return None;
        }
        let item = Item { rule: self.context.grammar.nonterminals[one.left].rules[0], dot: 0 };
        let states = self.sets.members(current.states);
        let stack = route::stack(self.context, states, item, current.needed, steps_left)?;
        route::route(self.context, &stack, item, current.needed, steps_left)
    }

    /// The steps worth taking, each with its cost.
    fn steps(
        &mut self,
        current: &Configuration,
        steps_left: &mut StepsLeft,
    ) -> Vec<(SearchStep, usize)> {
        let mut steps = Vec::new();
        let sides = &current.sides;
        let is_nullable = |&symbol: &Symbol| self.context.analysis.is_nullable(symbol);
        if let (Some(&one), Some(&other)) = (sides[0].ahead.first(), sides[1].ahead.first()) {
            let heads = [one, other];
            if one == other && current.needed.is_none_or(|next| self.context.can_begin(one, next)) {
                steps.push((SearchStep::Match, 0));
            }
            let extra = if one == other { MISMATCH_COST } else { 0 };
            for (side, head) in heads.iter().enumerate() {
                if is_nullable(head) {
                    steps.push((SearchStep::Erase(side), 1));
                }
                if self.rank(*head) >= self.rank(heads[1 - side]) {
                    self.expansions(current, side, extra, &mut steps, steps_left);
                }
            }
            return steps;
        }
        for (at, side) in sides.iter().enumerate() {
            let other = &sides[1 - at];
            // A side climbs when it has run out, or when the other has and cannot climb before it.
            if side.behind == 0 && (side.ahead.is_empty() || other.behind > 0) {
                self.climbs(current, at, &mut steps, steps_left);
            } else if !side.ahead.is_empty() && side.ahead.iter().all(is_nullable) {
                steps.push((SearchStep::Erase(at), 1));
            }
        }
        steps
    }

    fn rank(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(_) => 0,
            Symbol::Nonterminal(inner) => self.rank[inner],
        }
    }

    fn expansions(
        &self,
        current: &Configuration,
        side: usize,
        extra: usize,
        steps: &mut Vec<(SearchStep, usize)>,
        steps_left: &mut StepsLeft,
    ) {
        let grammar = self.context.grammar;
        let Symbol::Nonterminal(head) = current.sides[side].ahead[0] else { return };
        let rules = &grammar.nonterminals[head].rules;
        steps_left.spend(rules.len() / 8);
        for &rule in rules {
            let right = &grammar.rules[rule].right;
            if !right.is_empty() && self.may_meet(current, side, right) {
                steps.push((SearchStep::Expand(side, rule), extra + right.len()));
            }
        }
    }

    fn climbs(
        &mut self,
        current: &Configuration,
        side: usize,
        steps: &mut Vec<(SearchStep, usize)>,
        steps_left: &mut StepsLeft,
    ) {
        let Side { left, ahead, .. } = &current.sides[side];
        let parents = self.sets.parents(self.context, current.states, *left, steps_left);
        steps_left.spend(parents.len() / 8);
        for &(item, states) in parents.iter() {
            let rest = item.advanced().rest(self.context.grammar);
            if !ahead.is_empty() || self.may_meet(current, side, rest) {
                // The symbols that the other side has yet to walk back over are no addition.
                let before = item.dot.saturating_sub(current.sides[1 - side].behind);
                let added = before as usize + rest.len();
                steps.push((SearchStep::Climb(side, item, states), 1 + added));
            }
        }
    }

    /// A quick test, before anything is copied, of putting `symbols` first on one side.
    fn may_meet(&self, current: &Configuration, side: usize, symbols: &[Symbol]) -> bool {
        let other = &current.sides[1 - side];
        match (current.needed, other.ahead.first(), symbols.first()) {
            (Some(next), ..) | (_, Some(&Symbol::Terminal(next)), _) => {
                self.context.begins(symbols.iter().copied(), next) != Some(false)
            }
            (_, _, Some(&Symbol::Terminal(next))) => self.admits(other, next),
            _ => true,
        }
    }

    fn apply(&self, mut next: Configuration, step: SearchStep) -> Configuration {
        match step {
            SearchStep::Climb(side, parent, states) => {
                let side = &mut next.sides[side];
                (side.left, side.behind) = (self.context.left(parent), parent.dot);
                side.ahead.extend(self.context.rest(parent.advanced()));
                next.states = states;
            }
            SearchStep::Expand(side, rule) => {
                let right = &self.context.grammar.rules[rule].right;
                next.sides[side].ahead = [right, &next.sides[side].ahead[1..]].concat();
            }
            SearchStep::Erase(side) => _ = next.sides[side].ahead.remove(0),
            SearchStep::Match => next.skip(1),
        }
        next
    }

    /// Takes the steps that leave no choice. `None` if the sides cannot go on with one terminal.
    fn settle(
        &mut self,
        mut next: Configuration,
        steps_left: &mut StepsLeft,
    ) -> Option<Configuration> {
        let pairs = next.sides[0].ahead.iter().zip(&next.sides[1].ahead);
        let same = pairs.take_while(|(a, b)| a == b && matches!(a, Symbol::Terminal(_))).count();
        if same > 0 {
            next.needed
                .is_none_or(|t| next.sides[0].ahead[0] == Symbol::Terminal(t))
                .then_some(())?;
            next.skip(same);
        }
        let [one, other] = &next.sides;
        let can_go_on = match (next.needed, one.ahead.first(), other.ahead.first()) {
            (Some(next), ..)
            | (_, Some(&Symbol::Terminal(next)), _)
            | (_, _, Some(&Symbol::Terminal(next))) => {
                self.admits(one, next) && self.admits(other, next)
            }
            _ => !self.admitted(one).intersection(&self.admitted(other)).is_empty(),
        };
        can_go_on.then_some(())?;
        while next.sides[0].behind > 0 && next.sides[1].behind > 0 {
            next.states = self.sets.predecessors(self.context, next.states, steps_left);
            for side in &mut next.sides {
                side.behind -= 1;
            }
        }
        Some(next)
    }

    fn admits(&self, side: &Side, terminal: Terminal) -> bool {
        let begins = self.context.begins(side.ahead.iter().copied(), terminal);
        begins.unwrap_or_else(|| self.context.follow[side.left].contains(terminal))
    }

    fn admitted(&self, side: &Side) -> TerminalSet {
        let mut set = self.context.grammar.no_terminals();
        if self.context.analysis.add_first(&side.ahead, &mut set) {
            set.union_with(&self.context.follow[side.left]);
        }
        set
    }
}

impl Configuration {
    /// Drops symbols that match.
    fn skip(&mut self, count: usize) {
        for side in &mut self.sides {
            side.ahead.drain(..count);
        }
        self.needed = None;
    }
}

impl Unification {
    /// Takes the search's steps on real derivations. Returns whether they hold `terminal` then.
    pub fn replay(&self, sides: &mut [Derivation; 2], terminal: Terminal, leads: &Leads) -> bool {
        let mut is_matched = match_terminals(sides);
        for &step in &self.steps {
            match step {
                SearchStep::Climb(side, parent, _) => sides[side].climb(parent),
                SearchStep::Expand(side, rule) => sides[side].expand(rule),
                SearchStep::Erase(side) => sides[side].erase(),
                SearchStep::Match if is_matched => sides.iter_mut().for_each(Derivation::keep),
                SearchStep::Match => {
                    for side in sides.iter_mut() {
                        is_matched = side.lead_with(terminal, leads);
                    }
                }
            }
            is_matched |= match_terminals(sides);
        }
        is_matched
    }
}

/// Returns whether there were any.
fn match_terminals([one, other]: &mut [Derivation; 2]) -> bool {
    let mut has_matched = false;
    while matches!(one.next(), Some(Symbol::Terminal(_))) && one.next() == other.next() {
        one.keep();
        other.keep();
        has_matched = true;
    }
    has_matched
}

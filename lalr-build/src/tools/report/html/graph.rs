//! Syntax graphs, simplified: alternatives share their prefixes and
//! suffixes, recursion at either end becomes a loop, and small helpers are substituted.

use std::collections::{HashMap, HashSet};

use crate::base::index::IdVec;
use crate::grammar::{Grammar, Nonterminal, Origin, Symbol};

/// Shared ends within shared ends. Deeper ones are no easier to read.
const FACTORING_DEPTH: usize = 6;
/// The most symbols in a graph that is substituted.
const SMALL: usize = 6;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Graph {
    Symbol(Symbol),
    /// With no items, ε.
    Sequence(Vec<Graph>),
    Choice(Vec<Graph>),
    /// Any number of times.
    Star(Box<Graph>),
    /// The first at least once, with the second in between.
    Loop(Box<Graph>, Box<Graph>),
}

pub const EMPTY: Graph = Graph::Sequence(Vec::new());

pub struct Simplified {
    pub graph: Graph,
    /// The nonterminals that are drawn in place.
    pub substituted: Vec<Nonterminal>,
}

#[derive(Clone, Copy)]
enum End {
    Front,
    Back,
}

impl End {
    fn take(self, items: &mut Vec<Graph>) -> Option<Graph> {
        match self {
            End::Front => (!items.is_empty()).then(|| items.remove(0)),
            End::Back => items.pop(),
        }
    }

    fn peek(self, items: &[Graph]) -> Option<&Graph> {
        match self {
            End::Front => items.first(),
            End::Back => items.last(),
        }
    }

    /// `rest` with `outer` at this end.
    fn join(self, outer: Graph, rest: Graph) -> Graph {
        match self {
            End::Front => sequence([outer, rest]),
            End::Back => sequence([rest, outer]),
        }
    }
}

/// A graph for each nonterminal that the user wrote.
pub fn simplified(grammar: &Grammar) -> IdVec<Nonterminal, Option<Simplified>> {
    let own = |id: Nonterminal| {
        let is_written: bool = grammar.nonterminals[id].origin == Origin::Written;
        is_written.then(|| without_recursion(of_rules(grammar, id), id))
    };
    let graphs: IdVec<Nonterminal, Option<Graph>> = grammar.nonterminals.ids().map(own).collect();
    let mut uses: IdVec<Nonterminal, usize> = IdVec::filled(graphs.len(), 0);
    grammar.starts.iter().for_each(|start| uses[start.symbol] += 1);
    for symbol in graphs.iter().flatten().flat_map(Graph::symbols) {
        if let Symbol::Nonterminal(used) = symbol {
            uses[used] += 1;
        }
    }
    let finish = |(id, graph): (Nonterminal, &Option<Graph>)| {
        let mut substituted = Vec::new();
        let graph: Graph = graph.clone()?.substitute(false, &mut |inner, is_in_loop| {
            let helper: &Graph =
                graphs[inner].as_ref().filter(|_| uses[inner] == 1 && inner != id)?;
            let symbols: Vec<Symbol> = helper.symbols();
            // What a loop repeats keeps its name, as `term` does in `expression`.
            let is_tokens: bool =
                symbols.iter().all(|symbol| matches!(symbol, Symbol::Terminal(_)));
            (symbols.len() <= SMALL && (is_tokens || !is_in_loop)).then(|| {
                substituted.push(inner);
                helper.clone()
            })
        });
        Some(Simplified { graph: without_recursion(graph, id), substituted })
    };
    graphs.enumerate().map(finish).collect()
}

fn of_rules(grammar: &Grammar, id: Nonterminal) -> Graph {
    choice(grammar.nonterminals[id].rules.iter().map(|&rule| {
        sequence(grammar.rules[rule].right.iter().map(|&symbol| of_symbol(grammar, symbol)))
    }))
}

/// EBNF is drawn as it was written, and not as the rules that stand for it.
fn of_symbol(grammar: &Grammar, symbol: Symbol) -> Graph {
    let Symbol::Nonterminal(id) = symbol else { return Graph::Symbol(symbol) };
    match grammar.nonterminals[id].origin {
        Origin::List { item, separator, at_least_one } => {
            let part = |s: Option<Symbol>| Box::new(s.map_or(EMPTY, |s| of_symbol(grammar, s)));
            match (at_least_one, separator) {
                (true, _) => Graph::Loop(part(Some(item)), part(separator)),
                (false, None) => Graph::Star(part(Some(item))),
                (false, Some(_)) => of_rules(grammar, id),
            }
        }
        Origin::MidRule | Origin::Group | Origin::Optional(_) => of_rules(grammar, id),
        Origin::Written | Origin::Accept => Graph::Symbol(symbol),
    }
}

/// Arden's rule: `A = A x | y` is `y x*`, and `A = x A | y` is `x* y`.
fn without_recursion(graph: Graph, id: Nonterminal) -> Graph {
    let own = Graph::Symbol(Symbol::Nonterminal(id));
    for (end, other) in [(End::Front, End::Back), (End::Back, End::Front)] {
        if let (Some(repeated), Some(rest)) = graph.clone().split(&own, end) {
            // `A op A` reads best as it is.
            if repeated.clone().split(&own, other).0.is_some() {
                break;
            }
            return end.join(rest, Graph::Star(Box::new(repeated)));
        }
    }
    graph
}

impl Graph {
    fn items(&self) -> &[Graph] {
        match self {
            Graph::Sequence(items) => items,
            single => std::slice::from_ref(single),
        }
    }

    fn into_items(self) -> Vec<Graph> {
        match self {
            Graph::Sequence(items) => items,
            single => vec![single],
        }
    }

    fn symbols(&self) -> Vec<Symbol> {
        match self {
            Graph::Symbol(symbol) => vec![*symbol],
            Graph::Sequence(all) | Graph::Choice(all) => {
                all.iter().flat_map(Self::symbols).collect()
            }
            Graph::Star(body) => body.symbols(),
            Graph::Loop(body, between) => [body.symbols(), between.symbols()].concat(),
        }
    }

    /// The paths that have `own` at `end`, without it, and the other paths.
    fn split(self, own: &Graph, end: End) -> (Option<Graph>, Option<Graph>) {
        match self {
            _ if self == *own => (Some(EMPTY), None),
            Graph::Sequence(mut items) => {
                let Some(outer) = end.take(&mut items) else { return (None, Some(EMPTY)) };
                let (with, without) = outer.split(own, end);
                let complete = |part: Graph| end.join(part, Graph::Sequence(items.clone()));
                (with.map(complete), without.map(complete))
            }
            Graph::Choice(paths) => {
                let (with, without): (Vec<_>, Vec<_>) =
                    paths.into_iter().map(|path| path.split(own, end)).unzip();
                let any = |parts: Vec<Option<Graph>>| {
                    parts.iter().any(Option::is_some).then(|| choice(parts.into_iter().flatten()))
                };
                (any(with), any(without))
            }
            other => (None, Some(other)),
        }
    }

    fn substitute(
        self,
        is_in_loop: bool,
        helper: &mut dyn FnMut(Nonterminal, bool) -> Option<Graph>,
    ) -> Graph {
        let mut looped = |part: Box<Graph>| Box::new(part.substitute(true, helper));
        match self {
            Graph::Star(body) => Graph::Star(looped(body)),
            Graph::Loop(body, between) => Graph::Loop(looped(body), looped(between)),
            Graph::Symbol(Symbol::Nonterminal(id)) => helper(id, is_in_loop).unwrap_or(self),
            Graph::Symbol(_) => self,
            Graph::Sequence(all) => {
                sequence(all.into_iter().map(|g| g.substitute(is_in_loop, helper)))
            }
            Graph::Choice(all) => choice(all.into_iter().map(|g| g.substitute(is_in_loop, helper))),
        }
    }
}

/// Flattens, and makes one loop of `x (s x)*` and of `(x s)* x`.
fn sequence(parts: impl IntoIterator<Item = Graph>) -> Graph {
    let mut ahead: Vec<Graph> = parts.into_iter().flat_map(Graph::into_items).collect();
    ahead.reverse();
    let mut items: Vec<Graph> = Vec::new();
    while let Some(item) = ahead.pop() {
        let body: &[Graph] = if let Graph::Star(body) = &item { body.items() } else { &[] };
        let before: usize = shared(body.iter().rev(), items.iter().rev());
        let after: usize = shared(body.iter(), ahead.iter().rev());
        let (repeated, between) = if before > 0 {
            items.truncate(items.len() - before);
            (&body[body.len() - before..], &body[..body.len() - before])
        } else if after > 0 {
            ahead.truncate(ahead.len() - after);
            body.split_at(after)
        } else {
            items.push(item);
            continue;
        };
        let part = |items: &[Graph]| Box::new(only(items.to_vec(), Graph::Sequence));
        items.push(Graph::Loop(part(repeated), part(between)));
    }
    only(items, Graph::Sequence)
}

fn shared<'a>(
    one: impl Iterator<Item = &'a Graph>,
    other: impl Iterator<Item = &'a Graph>,
) -> usize {
    one.zip(other).take_while(|(one, other)| one == other).count()
}

fn only(mut parts: Vec<Graph>, several: fn(Vec<Graph>) -> Graph) -> Graph {
    if parts.len() == 1 { parts.remove(0) } else { several(parts) }
}

fn choice(paths: impl IntoIterator<Item = Graph>) -> Graph {
    factored(paths.into_iter().collect(), FACTORING_DEPTH)
}

fn factored(paths: Vec<Graph>, depth: usize) -> Graph {
    let flat = paths.into_iter().flat_map(|path| match path {
        Graph::Choice(inner) => inner,
        single => vec![single],
    });
    let mut seen: HashSet<Graph> = HashSet::new();
    let mut paths: Vec<Graph> = flat.filter(|path| seen.insert(path.clone())).collect();
    if depth > 0 {
        paths = share(share(paths, End::Front, depth), End::Back, depth);
    }
    only(paths, Graph::Choice)
}

/// Makes one path of those that agree at `end`.
fn share(paths: Vec<Graph>, end: End, depth: usize) -> Vec<Graph> {
    let mut places: HashMap<Option<Graph>, usize> = HashMap::new();
    let mut groups: Vec<Vec<Vec<Graph>>> = Vec::new();
    for items in paths.into_iter().map(Graph::into_items) {
        let place: usize = *places.entry(end.peek(&items).cloned()).or_insert(groups.len());
        groups.resize_with(places.len(), Vec::new);
        groups[place].push(items);
    }
    let merge = |mut group: Vec<Vec<Graph>>| {
        if group.len() == 1 {
            return only(group.remove(0), Graph::Sequence);
        }
        let mut common: Vec<Graph> = Vec::new();
        while !group[0].is_empty() && group.iter().all(|path| end.peek(path) == end.peek(&group[0]))
        {
            common.extend(group.iter_mut().map(|path| end.take(path)).fold(None, Option::or));
        }
        if let End::Back = end {
            common.reverse();
        }
        let rests = group.into_iter().map(|items| only(items, Graph::Sequence)).collect();
        end.join(Graph::Sequence(common), factored(rests, depth - 1))
    };
    groups.into_iter().map(merge).collect()
}

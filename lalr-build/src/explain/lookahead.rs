//! Proves that a few more tokens would settle a conflict, by running the LR(0) parser
//! nondeterministically after each action until the two can read no token in common.

use super::ParserAction;
use super::context::{ActionPair, Context};
use super::steps::StepsLeft;
use crate::base::sorted::SortedSet;
use crate::grammar::{RuleId, Terminal, TerminalSet};
use crate::lr::automaton::StateId;

const MOST_TOKENS: usize = 4;

/// The top of a stack. Anything that the automaton allows may lie below it.
type Top = Vec<StateId>;

/// How many tokens, the conflict's own included, always tell the two actions apart.
pub fn tokens_needed(
    context: &Context,
    pair: ActionPair,
    steps_left: &mut StepsLeft,
) -> Option<usize> {
    let top = vec![pair.state];
    let [one, other] = pair.actions.map(|action| match action {
        ParserAction::Shift(_) => Some(SortedSet::from(vec![top.clone()])),
        ParserAction::Reduce(rule) => {
            let reduced = reduce(context, &top, rule, steps_left)?;
            with_reductions(context, reduced, steps_left)
        }
    });
    after(context, [&one?, &other?], pair.terminal, 1, steps_left)
}

/// The tokens needed if `terminal` is the last of the `read` that both sides have in common.
fn after(
    context: &Context,
    sides: [&SortedSet<Top>; 2],
    terminal: Terminal,
    read: usize,
    steps_left: &mut StepsLeft,
) -> Option<usize> {
    if terminal == context.grammar.end || read == MOST_TOKENS {
        return None;
    }
    let [one, other] = sides.map(|tops| {
        steps_left.spend(tops.len())?;
        let shifted = tops.iter().filter_map(|top| {
            let target = context.table.states[top[top.len() - 1]].shift(terminal)?;
            Some([top.as_slice(), &[target]].concat())
        });
        with_reductions(context, shifted.collect(), steps_left)
    });
    let (one, other) = (one?, other?);
    let common = readable(context, &one).intersection(&readable(context, &other));
    common.iter().try_fold(read + 1, |most, next| {
        Some(most.max(after(context, [&one, &other], next, read + 1, steps_left)?))
    })
}

fn readable(context: &Context, tops: &SortedSet<Top>) -> TerminalSet {
    let mut set = context.grammar.no_terminals();
    for top in tops.iter() {
        set.union_with(&context.table.states[top[top.len() - 1]].shifted(context.grammar));
    }
    set
}

/// The stacks, and all that any reductions make of them.
fn with_reductions(
    context: &Context,
    mut pending: Vec<Top>,
    steps_left: &mut StepsLeft,
) -> Option<SortedSet<Top>> {
    let mut all = SortedSet::new();
    while let Some(top) = pending.pop() {
        steps_left.spend(1 + top.len() / 4)?;
        if !all.contains(&top) {
            for reduction in &context.table.states[top[top.len() - 1]].reductions {
                pending.append(&mut reduce(context, &top, reduction.rule, steps_left)?);
            }
            all.insert(top);
        }
    }
    Some(all)
}

fn reduce(
    context: &Context,
    top: &Top,
    rule: RuleId,
    steps_left: &mut StepsLeft,
) -> Option<Vec<Top>> {
    let rule = &context.grammar.rules[rule];
    let kept = top.len().saturating_sub(rule.right.len()).max(1);
    let mut exposed = SortedSet::from(vec![top[kept - 1]]);
    for _ in top.len() - kept..rule.right.len() {
        exposed = context.before(&exposed).into();
        steps_left.spend(exposed.len())?;
    }
    let pushed = exposed.iter().filter_map(|&state| {
        let target = context.table.states[state].goto(rule.left)?;
        Some([&top[..kept - 1], &[state, target]].concat())
    });
    Some(pushed.collect())
}

//! Says what a fix does to the examples of its conflicts.

use super::steps::StepsLeft;
use super::tree::NodeKind;
use super::words::{bracketed, example, quoted};
use super::{Explanation, ParserAction, Reading, Sentence, trial};
use crate::grammar::{Grammar, RuleId, Symbol};
use crate::lr::automaton::Choice;
use crate::lr::table::Table;

/// For running all the examples of one group.
const TRIAL_STEPS: usize = 200_000;

/// A grammar and its table. Terminals have the same numbers before a fix and after it.
#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a Table,
}

/// Which tree the fix chooses, and which sentence it loses. `choice` is what precedence now makes
/// of the conflict that is shown, if the fix works by precedence.
pub fn describe(
    old: Parser,
    new: Parser,
    group: &[&Explanation],
    choice: Option<Choice>,
) -> Vec<String> {
    let mut lines = Vec::from_iter(chosen_tree(old.grammar, new, group[0], choice));
    match lost_sentence(old, new, group, choice.is_some()) {
        Some(lost) => lines.push(format!("it loses this sentence: {}", example(old.grammar, lost))),
        None if !lines.is_empty() => {}
        None => lines.push(match choice {
            None => "it keeps every sentence of the grammar".to_owned(),
            Some(_) => {
                "it loses any sentence that needs the other action; none was found".to_owned()
            }
        }),
    }
    lines
}

fn chosen_tree(
    grammar: &Grammar,
    new: Parser,
    shown: &Explanation,
    choice: Option<Choice>,
) -> Option<String> {
    shown.is_ambiguous().then_some(())?;
    let survives = |rule: RuleId| {
        let old = &grammar.rules[rule];
        new.grammar.rules.iter().any(|other| (other.left, other.span) == (old.left, old.span))
    };
    let stays = |reading: &Reading| {
        let mut kinds = reading.tree.nodes.iter().map(|node| node.kind);
        !kinds.any(|kind| matches!(kind, NodeKind::Rule(rule) if !survives(rule)))
    };
    let [one, other] = &shown.readings;
    let winner = match choice {
        Some(Choice::Error) => return Some("it allows neither tree".to_owned()),
        Some(Choice::Reduce) => Some(other),
        // Of two reductions, the one that was inlined is now a shift.
        Some(Choice::Shift) if !survives(other.action.rule()) && !shown.is_shift_reduce() => {
            Some(other)
        }
        Some(Choice::Shift) => Some(one),
        None if stays(one) == stays(other) => None,
        None => Some(if stays(one) { one } else { other }),
    };
    let verdict = match winner.map(|reading| reading.action) {
        None => "it makes one tree of the two".to_owned(),
        Some(ParserAction::Shift(_)) => {
            let token = quoted(grammar, Symbol::Terminal(shown.terminal));
            format!("it chooses the tree that shifts {token}")
        }
        Some(ParserAction::Reduce(rule)) => {
            let left = quoted(grammar, Symbol::Nonterminal(grammar.rules[rule].left));
            format!("it chooses the tree that reduces to {left}")
        }
    };
    let grouping = one.sentence.as_ref().and_then(|sentence| {
        let trial = trial::run(new.grammar, new.table, sentence, &mut StepsLeft(TRIAL_STEPS))?;
        trial.is_accepted.then(|| format!(": {}", bracketed(grammar, sentence, &trial.phrases)))
    });
    Some(verdict + &grouping.unwrap_or_default())
}

/// An example that the new parser refuses through the fix: the old one took it, or refused it by
/// a choice that the fix makes final.
fn lost_sentence<'a>(
    old: Parser,
    new: Parser,
    group: &[&'a Explanation],
    is_by_precedence: bool,
) -> Option<&'a Sentence> {
    let mut steps_left = StepsLeft(TRIAL_STEPS);
    let mut accepts = |parser: Parser, sentence: &Sentence| {
        Some(trial::run(parser.grammar, parser.table, sentence, &mut steps_left)?.is_accepted)
    };
    let mut lost_before = group.iter().filter_map(|found| found.lost.as_ref());
    let readings = group.iter().flat_map(|found| &found.readings);
    lost_before.find(|lost| is_by_precedence && accepts(new, lost) == Some(false)).or_else(|| {
        readings.filter_map(|reading| reading.sentence.as_ref()).find(|sentence| {
            accepts(new, sentence) == Some(false) && accepts(old, sentence) == Some(true)
        })
    })
}

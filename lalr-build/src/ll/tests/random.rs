//! The predictive machine against the LR tables, on seeded random grammars.

use pretty_assertions::assert_eq;

use super::{build, parse};
use crate::base::options::Algorithm;
use crate::grammar::{RuleId, Terminal};
use crate::testing::{self, Shape};
use crate::tools::predictive::{Event, Machine};

#[test]
fn reductions_and_errors_are_those_of_the_lr_parser() {
    let (mut grammars, mut rewritten, mut sentences) = (0, 0, 0);
    for seed in 0..400 {
        let text =
            testing::random_grammar(seed, Shape { precedence: false, empty_rules: seed % 2 == 0 });
        let (grammar, parser) = build(&text);
        if !parser.clashes.is_empty() {
            continue;
        }
        // A conflict that only LALR has takes nothing from the grammar.
        let tables =
            [Algorithm::Lalr, Algorithm::Lr1].map(|method| testing::table(&grammar, method));
        let table = tables.iter().find(|table| table.conflicts().is_empty()).expect(&text);
        let machine = Machine::new(&grammar, &parser).expect(&text);
        grammars += 1;
        rewritten += usize::from(parser.rewritten.goals.iter().any(|goal| !goal.takes.is_empty()));

        let (mut rng, mut sentence) = (fastrand::Rng::with_seed(seed), Vec::new());
        for _ in 0..40 {
            let (moves, rejection) = parse(&grammar, &machine, &sentence);
            let reductions = moves.iter().filter_map(|(event, _)| match event {
                Event::Reduce(rule) => Some(*rule),
                _ => None,
            });
            let ours: Result<Vec<RuleId>, usize> =
                rejection.map_or(Ok(reductions.collect()), |(at, _)| Err(at));
            assert_eq!(ours, testing::parse(&grammar, table, &sentence), "{text}{sentence:?}");
            sentences += usize::from(ours.is_ok());

            let mut next: Vec<Terminal> = Vec::new();
            for terminal in grammar.terminals.ids().filter(|&id| id != grammar.end) {
                let longer = [&sentence[..], &[terminal]].concat();
                let is_refused = testing::parse(&grammar, table, &longer) == Err(sentence.len());
                let rejected_at = parse(&grammar, &machine, &longer).1.map(|(at, _)| at);
                assert_eq!(rejected_at == Some(sentence.len()), is_refused, "{text}{longer:?}");
                next.extend((!is_refused).then_some(terminal));
            }
            match rng.choice(next).filter(|_| sentence.len() < 12) {
                Some(terminal) => sentence.push(terminal),
                None => sentence.clear(),
            }
        }
    }
    assert!(
        grammars > 100 && rewritten > 50 && sentences > 1000,
        "{grammars} {rewritten} {sentences}"
    );
}

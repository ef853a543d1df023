//! A random grammar with parameters, `%inline`, `?` and `*` parses as its expansion does, which
//! this file writes out by itself. Each action is a term such as `f3($1 $2)`, so a value is a text.

use std::fmt::Write;

use fastrand::Rng;
use pretty_assertions::assert_eq;

use crate::base::diagnostic::Severity;
use crate::base::options::{Algorithm, Options};
use crate::base::source::Source;
use crate::driver::pipeline::{self, Purpose};
use crate::explain::Detail;
use crate::grammar::{Action, Fragment, Grammar, Operand};
use crate::plan::Plan;
use crate::tools::run::{Run, Runner, Step};

const TOKENS: [&str; 5] = ["A", "B", "C", "D", "E"];
const HEAD: &str = "%token <V> A B C D E\n%actiontype V\n";

#[derive(Clone, PartialEq)]
enum Item {
    Token(usize),
    Parameter(usize),
    Use(usize, Vec<Item>),
    Optional(Box<Item>),
    Star(Box<Item>),
    Plus(Box<Item>),
}

struct Rule {
    parameters: usize,
    is_inline: bool,
    alternatives: Vec<Vec<Item>>,
}

/// An item for the rule `own`. It uses only later rules, so every expansion ends.
fn random_item(rng: &mut Rng, rules: &[Rule], own: usize, has_ebnf: bool) -> Item {
    let inner = |rng: &mut Rng| random_item(rng, rules, own, has_ebnf);
    match rng.u8(..12) {
        0..=2 if own + 1 < rules.len() => {
            let used = rng.usize(own + 1..rules.len());
            Item::Use(used, (0..rules[used].parameters).map(|_| inner(rng)).collect())
        }
        3..=5 if rules[own].parameters > 0 => Item::Parameter(rng.usize(..rules[own].parameters)),
        6 if has_ebnf => Item::Optional(inner(rng).into()),
        7 if has_ebnf => Item::Star(inner(rng).into()),
        _ => Item::Token(rng.usize(..TOKENS.len())),
    }
}

fn random_rules(rng: &mut Rng, has_ebnf: bool) -> Vec<Rule> {
    let head = |at| Rule {
        parameters: if at == 0 { 0 } else { rng.usize(..3) },
        is_inline: at > 0 && rng.bool(),
        alternatives: Vec::new(),
    };
    let mut rules: Vec<Rule> = (0..4).map(head).collect();
    for own in 0..rules.len() {
        for at in 0..rng.u8(1..=2) {
            let length = rng.usize(usize::from(own == 0)..=3);
            let mut items: Vec<_> =
                (0..length).map(|_| random_item(rng, &rules, own, has_ebnf)).collect();
            if at > 0 && length > 0 && !rules[own].is_inline && rng.bool() {
                let itself =
                    Item::Use(own, (0..rules[own].parameters).map(Item::Parameter).collect());
                items.insert(rng.usize(..=length), itself);
            }
            rules[own].alternatives.push(items);
        }
    }
    rules
}

fn spelled(item: &Item) -> String {
    match item {
        Item::Token(token) => TOKENS[*token].to_owned(),
        Item::Parameter(position) => format!("P{position}"),
        Item::Use(rule, arguments) if arguments.is_empty() => format!("r{rule}"),
        Item::Use(rule, arguments) => {
            format!("r{rule}({})", arguments.iter().map(spelled).collect::<Vec<_>>().join(", "))
        }
        Item::Optional(item) => format!("({})?", spelled(item)),
        Item::Star(item) => format!("({})*", spelled(item)),
        Item::Plus(item) => format!("({})+", spelled(item)),
    }
}

/// The grammar as a user would write it.
fn written(rules: &[Rule]) -> String {
    let (mut head, mut body) = (HEAD.to_owned(), String::new());
    for (own, rule) in rules.iter().enumerate() {
        if rule.is_inline {
            writeln!(head, "%inline r{own}").unwrap();
        }
        let left = spelled(&Item::Use(own, (0..rule.parameters).map(Item::Parameter).collect()));
        for (at, items) in rule.alternatives.iter().enumerate() {
            let right: Vec<_> = items.iter().map(spelled).collect();
            let values: Vec<_> = (1..=items.len()).map(|number| format!("${number}")).collect();
            writeln!(body, "{left} : {} {{f{own}_{at}({})}} ;", right.join(" "), values.join(" "))
                .unwrap();
        }
    }
    format!("{head}%%\n{body}")
}

fn substituted(item: &Item, arguments: &[Item]) -> Item {
    let inner = |item: &Item| substituted(item, arguments);
    match item {
        Item::Token(_) => item.clone(),
        Item::Parameter(position) => arguments[*position].clone(),
        Item::Use(rule, own) => Item::Use(*rule, own.iter().map(inner).collect()),
        Item::Optional(item) => Item::Optional(inner(item).into()),
        Item::Star(item) => Item::Star(inner(item).into()),
        Item::Plus(item) => Item::Plus(inner(item).into()),
    }
}

/// Symbols, and a term with `#` for the value of each.
type Row = (Vec<Item>, String);

/// The alternatives of `item`, with all that is inline, optional or starred written out.
fn rows(item: &Item, rules: &[Rule]) -> Vec<Row> {
    let own: Vec<Row> = match item {
        Item::Use(rule, arguments) => (rules[*rule].alternatives.iter().enumerate())
            .map(|(at, items)| {
                let term = format!("f{rule}_{at}({})", vec!["@"; items.len()].join(" "));
                (items.iter().map(|item| substituted(item, arguments)).collect(), term)
            })
            .collect(),
        Item::Optional(inner) => {
            vec![(vec![], "None".into()), (vec![(**inner).clone()], "Some(@)".into())]
        }
        Item::Star(inner) => {
            vec![(vec![], "list".into()), (vec![Item::Plus(inner.clone())], "@".into())]
        }
        Item::Plus(inner) => vec![
            (vec![(**inner).clone()], "list+@".into()),
            (vec![item.clone(), (**inner).clone()], "@+@".into()),
        ],
        Item::Token(_) | Item::Parameter(_) => unreachable!(),
    };
    let mut all = Vec::new();
    for (items, term) in own {
        let mut partial: Vec<Row> = vec![(Vec::new(), term)];
        for item in &items {
            let is_inline = match item {
                Item::Use(rule, _) => rules[*rule].is_inline,
                _ => matches!(item, Item::Optional(_) | Item::Star(_)),
            };
            let choices =
                if is_inline { rows(item, rules) } else { vec![(vec![item.clone()], "#".into())] };
            let join = |(before, term): &Row| -> Vec<Row> {
                choices
                    .iter()
                    .map(|(more, inner)| {
                        ([&before[..], more].concat(), term.replacen('@', inner, 1))
                    })
                    .collect()
            };
            partial = partial.iter().flat_map(join).take(100).collect();
        }
        all.append(&mut partial);
    }
    all
}

/// Plain yacc, unless that gets long.
fn expansion(rules: &[Rule]) -> Option<String> {
    let (mut text, mut known, mut done) =
        (format!("{HEAD}%%\n"), vec![Item::Use(0, Vec::new())], 0);
    while let Some(left) = known.get(done).cloned() {
        for (items, mut term) in rows(&left, rules) {
            write!(text, "n{done} :").unwrap();
            for (at, item) in items.iter().enumerate() {
                term = term.replacen('#', &format!("${}", at + 1), 1);
                if let Item::Token(token) = item {
                    write!(text, " {}", TOKENS[*token]).unwrap();
                    continue;
                }
                if !known.contains(item) {
                    known.push(item.clone());
                }
                write!(text, " n{}", known.iter().position(|other| other == item).unwrap())
                    .unwrap();
            }
            writeln!(text, " {{{term}}} ;").unwrap();
        }
        done += 1;
    }
    (text.lines().count() < 50).then_some(text)
}

fn evaluate(action: &Action, operands: &[String]) -> String {
    match (action, operands) {
        (Action::User(code), _) => {
            let Some(composition) = &code.composition else {
                let text = |fragment: &Fragment| match fragment {
                    Fragment::Value(position) => operands[*position].clone(),
                    Fragment::Text(text) => text.clone(),
                    _ => unreachable!(),
                };
                return code.fragments.iter().map(text).collect();
            };
            let mut values = vec![String::new(); composition.steps.len()];
            for (at, step) in composition.running() {
                let value = |operand: &Operand| match *operand {
                    Operand::Symbol(position) if code.uses(&Fragment::Value(position)) => {
                        operands[position].clone()
                    }
                    Operand::Symbol(_) => "unread".to_owned(),
                    Operand::Step(earlier) => values[earlier].clone(),
                };
                values[at] = evaluate(
                    &step.original.action,
                    &step.operands.iter().map(value).collect::<Vec<_>>(),
                );
            }
            values.pop().unwrap()
        }
        (Action::Option, []) => "None".to_owned(),
        (Action::Option, [item]) => format!("Some({item})"),
        (Action::NewList, []) => "list".to_owned(),
        (Action::NewList, [item]) => format!("list+{item}"),
        (Action::Append, [list, item]) => format!("{list}+{item}"),
        _ => operands[0].clone(),
    }
}

/// The value, or else the position of the error.
fn outcome(grammar: &Grammar, run: &Run) -> Result<String, usize> {
    if let Some(rejection) = &run.rejection {
        return Err(rejection.at);
    }
    let (mut stack, mut tokens) = (Vec::new(), run.tokens.iter().enumerate());
    for step in &run.steps {
        let value = match *step {
            Step::Shift => tokens.next().map(|(at, token)| format!("{}{at}", token.text)).unwrap(),
            Step::Reduce(rule) => {
                let rule = &grammar.rules[rule];
                evaluate(&rule.action, &stack.split_off(stack.len() - rule.right.len()))
            }
        };
        stack.push(value);
    }
    Ok(stack.remove(0))
}

/// `None` if there is a conflict.
fn plan(source: &Source, algorithm: Algorithm) -> Option<Plan<'_>> {
    let options = Options { algorithm: Some(algorithm), ..Options::default() };
    let products = pipeline::run(source, options, Purpose::Inspect(Detail::Counts));
    assert!(products.grammar.is_some(), "{}", source.text);
    products.plan.filter(|_| products.diagnostics.stop_at(Severity::Blocker).is_ok())
}

/// Tries each way to go on from each viable prefix, and returns how many sentences there were.
fn compare(ours: &Plan, reference: &Plan) -> usize {
    let runners = [ours, reference].map(|plan| Runner::new(plan, 0, None).ok().unwrap());
    let (mut prefixes, mut tried, mut sentences) = (vec![Vec::new()], 0, 0);
    while let Some(tokens) = prefixes.get(tried).cloned().filter(|_| tried < 120) {
        tried += 1;
        let text = tokens.join(" ");
        let [found, expected] = runners
            .each_ref()
            .map(|runner| outcome(runner.grammar, &runner.run(text.as_bytes()).ok().unwrap()));
        assert_eq!(
            found,
            expected,
            "`{text}` under {:?}\n{}\n{}",
            ours.algorithm(),
            ours.source.text,
            reference.source.text
        );
        sentences += usize::from(found.is_ok());
        if found.err().is_none_or(|at| at == tokens.len()) {
            prefixes.extend(TOKENS.map(|token| [&tokens[..], &[token]].concat()));
        }
    }
    sentences
}

#[test]
fn a_grammar_parses_as_its_expansion_under_every_method() {
    let mut sentences = [0; Algorithm::NAMES.len()];
    for seed in 0..200 {
        let has_ebnf = seed % 2 == 1;
        let rules = random_rules(&mut Rng::with_seed(seed), has_ebnf);
        let Some(expansion) = expansion(&rules) else { continue };
        let sources = [written(&rules), expansion].map(|text| Source::new("random.y", &text));
        for (count, (name, algorithm)) in sentences.iter_mut().zip(Algorithm::NAMES) {
            let [ours, reference] = sources.each_ref().map(|source| plan(source, algorithm));
            let context = format!("seed {seed}, {name}\n{}\n{}", sources[0].text, sources[1].text);
            if !has_ebnf || algorithm == Algorithm::Lr1 {
                assert_eq!(ours.is_some(), reference.is_some(), "{context}");
            }
            *count += ours.zip(reference).map_or(0, |(ours, reference)| compare(&ours, &reference));
        }
    }
    assert!(sentences.iter().all(|&count| count > 200), "{sentences:?}");
}

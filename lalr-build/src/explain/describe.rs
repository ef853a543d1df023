//! Puts a group of conflicts into words.

use super::words::{example, list, quoted};
use super::{Cause, Explanation, ParserAction, Reach, Reading, Sentence, Verdict, cause, diagram};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::options::Algorithm;
use crate::base::problem::Problem;
use crate::base::sorted::SortedSet;
use crate::base::source::Span;
use crate::grammar::{Grammar, Nonterminal, Origin, RuleId, Symbol, Terminal};

/// The further rules of a group that are marked in the file.
const MOST_MARKED: usize = 4;

fn left(grammar: &Grammar, rule: RuleId) -> String {
    quoted(grammar, Symbol::Nonterminal(grammar.rules[rule].left))
}

impl Explanation {
    /// One line that says what the parser cannot decide.
    pub fn headline(&self, grammar: &Grammar) -> String {
        let token = quoted(grammar, Symbol::Terminal(self.terminal));
        let [first, second] = self.rules().map(|rule| left(grammar, rule));
        let named = |found: Option<Nonterminal>| {
            found.map_or(second.clone(), |symbol| quoted(grammar, Symbol::Nonterminal(symbol)))
        };
        let is_shift = self.is_shift_reduce();
        let is_empty = grammar.rules[self.rules()[1]].right.is_empty();
        let question = match self.cause {
            Cause::OperatorPrecedence => {
                let operand = named(cause::operand(grammar, self));
                format!("operator precedence does not say how {operand} groups")
            }
            Cause::DanglingElse => {
                let nested =
                    named(cause::dangling_rule(grammar, self).map(|r| grammar.rules[r].left));
                format!("a dangling else: {token} fits both the inner and the outer {nested}")
            }
            Cause::MidRuleAction => {
                "a mid-rule action has to run before the parser knows which rule it is in"
                    .to_owned()
            }
            Cause::OptionalList => {
                let list = named(cause::optional_list(grammar, self));
                format!("before {token}, the optional list {list} may or may not be there")
            }
            Cause::Other if is_shift && is_empty => {
                format!("before {token}, there may or may not be an empty {second}")
            }
            Cause::Other if is_shift => {
                format!("before {token}, {second} may or may not be complete")
            }
            Cause::Other if first == second => format!("before {token}, two rules of {first} fit"),
            Cause::Other => format!("before {token}, both {first} and {second} fit"),
        };
        format!("{}/reduce conflict: {question}", if is_shift { "shift" } else { "reduce" })
    }

    /// What the readings show.
    pub fn finding(&self, grammar: &Grammar) -> String {
        match self.verdict {
            Verdict::Ambiguous => {
                "the grammar is ambiguous, so neither more lookahead nor `ielr` can help".to_owned()
            }
            Verdict::Method(Algorithm::Ielr) => format!(
                "this is only an artefact of the method: LALR(1) and weaker methods merge \
                 contexts in which {} calls for different actions",
                quoted(grammar, Symbol::Terminal(self.terminal))
            ),
            Verdict::Method(method) => format!(
                "this is only an artefact of the method: `{}` works out more exactly which \
                 tokens can follow a rule",
                method.name()
            ),
            Verdict::Lookahead(tokens) => format!(
                "this is no ambiguity: {tokens} tokens of lookahead would decide, but the parser \
                 has one, with `ielr` too"
            ),
            Verdict::Undecided => "`ielr` cannot help: this takes more lookahead, or the grammar \
                                   is ambiguous in a way that the search did not find"
                .to_owned(),
        }
    }

    /// What yacc's choices make of the example, where the readings do not show that.
    pub fn consequence(&self, grammar: &Grammar) -> Option<String> {
        let token = quoted(grammar, Symbol::Terminal(self.terminal));
        match self.reach {
            Reach::Never => Some(format!(
                "with yacc's choices no input gets here: before {token}, precedence or another \
                 conflict decides against every way that leads here"
            )),
            Reach::Missed => Some(
                "with yacc's choices the start of this example is read in another way, and no \
                 input that gets here was found"
                    .to_owned(),
            ),
            Reach::Met | Reach::Untried => None,
        }
    }

    /// What to do, if anything is known to work.
    pub fn remedy(&self) -> Option<String> {
        let Verdict::Method(method) = self.verdict else {
            return Some(self.fix.as_ref()?.help());
        };
        let key = format!("`algorithm = \"{}\"` under `[package.metadata.lalr]`", method.name());
        Some(match method {
            Algorithm::Ielr => format!("use `ielr`: add `%define lr.type ielr`, or set {key}"),
            _ => format!("use `{}`: set {key}", method.name()),
        })
    }
}

/// The first of `group` is shown in full.
pub fn describe(grammar: &Grammar, group: &[&Explanation], severity: Severity) -> Diagnostic {
    let shown = group[0];
    let mut diagnostic = Diagnostic::new(Problem::Conflict, severity, shown.headline(grammar));
    diagnostic.labels = labels(grammar, group);
    let [one, other] = &shown.readings;
    if shown.is_ambiguous() {
        let example = one.sentence.as_ref().map(|sentence| example(grammar, sentence));
        diagnostic.notes.extend(example.map(|text| format!("this input has two readings: {text}")));
    }
    let drawings = diagram::draw(grammar, [&other.tree, &one.tree]);
    for (reading, lines) in [other, one].into_iter().zip(drawings) {
        let caption = caption(grammar, shown, reading);
        diagnostic.notes.push(format!("{caption}\n  {}", lines.join("\n  ")));
    }
    diagnostic.notes.push(shown.finding(grammar));
    diagnostic.notes.extend(shown.consequence(grammar));
    let lost = group.iter().find_map(|found| found.lost.as_ref());
    diagnostic.notes.extend(lost.map(|lost| loss(grammar, lost)));
    diagnostic.notes.extend(extent(grammar, group));
    let edits = shown.fix.as_ref().map_or(Vec::new(), |fix| fix.edits.clone());
    Diagnostic { help: shown.remedy().map(Box::from), edits, ..diagnostic }
}

pub fn loss(grammar: &Grammar, sentence: &Sentence) -> String {
    format!("yacc's choice loses this sentence: {}", example(grammar, sentence))
}

fn labels(grammar: &Grammar, group: &[&Explanation]) -> Vec<(Span, String)> {
    let token = quoted(grammar, Symbol::Terminal(group[0].terminal));
    let label = |reading: &Reading, opening: &str| {
        let what = match reading.action {
            ParserAction::Shift(item) if item.next(grammar).is_none() => {
                "the input can end after this".to_owned()
            }
            ParserAction::Shift(_) => format!("{token} can be read here"),
            ParserAction::Reduce(id) => {
                let rule = &grammar.rules[id];
                match grammar.nonterminals[rule.left].origin {
                    Origin::MidRule => "this action can run".to_owned(),
                    _ if rule.right.is_empty() => format!("{} can be empty", left(grammar, id)),
                    _ => format!("this {} can end", left(grammar, id)),
                }
            }
        };
        (reading.place(grammar), format!("{opening} {what}"))
    };
    let [one, other] = &group[0].readings;
    let mut labels = vec![label(other, &format!("before {token},")), label(one, "or")];
    let readings = group.iter().flat_map(|found| &found.readings);
    let reductions = readings.filter(|reading| matches!(reading.action, ParserAction::Reduce(_)));
    let spans: SortedSet<Span> = reductions.map(|reading| reading.place(grammar)).collect();
    let shown = [labels[0].0, labels[1].0, grammar.rules[one.action.rule()].span];
    for &span in spans.iter().filter(|span| !shown.contains(span)).take(MOST_MARKED) {
        labels.push((span, "the same here".to_owned()));
    }
    labels
}

fn caption(grammar: &Grammar, explanation: &Explanation, reading: &Reading) -> String {
    let terminal = explanation.terminal;
    let token = quoted(grammar, Symbol::Terminal(terminal));
    let mut note = match reading.action {
        ParserAction::Shift(item) if item.next(grammar).is_none() => {
            "accepting the input".to_owned()
        }
        ParserAction::Shift(_) => format!("shifting {token}"),
        ParserAction::Reduce(rule) => match grammar.nonterminals[grammar.rules[rule].left].origin {
            Origin::MidRule => "running the action".to_owned(),
            _ => format!("reducing to {}", left(grammar, rule)),
        },
    };
    if reading.action == explanation.readings[0].action {
        note += ", yacc's choice,";
    }
    match reading.sentence.as_ref().filter(|_| !explanation.is_ambiguous()) {
        Some(sentence) if sentence.next().unwrap_or(grammar.end) == terminal => {
            note += &format!(" is right for: {}", example(grammar, sentence));
        }
        Some(sentence) => {
            note += &format!(
                " is never right before {token}, only as in: {}",
                example(grammar, sentence)
            );
        }
        None => note += " gives",
    }
    note
}

/// How many conflicts the group has, if more than the one that is shown.
fn extent(grammar: &Grammar, group: &[&Explanation]) -> Option<String> {
    let count = super::conflict_count(group);
    let terminals: SortedSet<Terminal> = group.iter().map(|found| found.terminal).collect();
    let tokens =
        list(terminals.iter().map(|&token| quoted(grammar, Symbol::Terminal(token))).collect());
    (count > 1).then(|| format!("{count} conflicts have this cause, before {tokens}"))
}

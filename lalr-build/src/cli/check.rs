//! `check`: a grammar in a few lines, with all that can be said against it.

use std::io::Write;

use serde_json::{Value, json};

use super::arguments::{Check, CheckFormat};
use super::console::Console;
use super::grammar_file::GrammarFile;
use super::load::Loaded;
use super::summary::Summary;
use super::workspace::{self, Location};
use super::{Failure, Outcome, lints};
use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::options::Options;
use crate::explain::{self, Detail, Explanation};
use crate::grammar::{Grammar, Terminal};
use crate::ll::Clash;
use crate::plan::{Method, Plan};

pub fn run(call: &Check, options: Options, console: &Console, out: &mut dyn Write) -> Outcome {
    let named: Vec<Location> = call.files.iter().map(|path| Location::of(path)).collect();
    let locations: Vec<Location> = if named.is_empty() { workspace::grammars()? } else { named };
    let mut outcome: Outcome = Ok(());
    for location in locations {
        match check(call, location, options, console, out) {
            Ok(()) => {}
            // A reader that has left does not make a faulty grammar sound.
            Err(Failure::Output(cause)) => return outcome.and(Err(cause.into())),
            Err(failure) => {
                console.fail(failure);
                outcome = Err(Failure::Shown);
            }
        }
    }
    outcome
}

fn check(
    call: &Check,
    location: Location,
    options: Options,
    console: &Console,
    out: &mut dyn Write,
) -> Outcome {
    let file: GrammarFile = GrammarFile::read(location, options)?;
    let detail: Detail = if call.explain { Detail::Counts } else { Detail::FirstFew };
    let mut loaded: Loaded = Loaded::quietly(&file, detail, console)?;
    add_warnings(&mut loaded);
    let conflicts: Option<Value> = call.explain.then(|| explain_all(&loaded, console));
    console.show(&file.source, &loaded.diagnostics, Severity::Advice, Severity::Blocker);

    let summary: Summary =
        console.while_doing("Trying the other methods", || Summary::new(&loaded.plan));
    let text: String = match call.format {
        CheckFormat::Text => summary.text(),
        CheckFormat::Json => {
            let mut object: Value = summary.json();
            conflicts.into_iter().for_each(|conflicts| object["conflicts"] = conflicts);
            object.to_string()
        }
    };
    let written = writeln!(out, "{text}").and_then(|()| out.flush());
    loaded.diagnostics.stop_at(Severity::Blocker).map_err(|_| Failure::Shown)?;
    Ok(written?)
}

fn add_warnings(Loaded { plan, diagnostics }: &mut Loaded) {
    let mut found: Vec<Diagnostic> = lints::unused_tokens(&plan.grammar).into_iter().collect();
    if let Method::Lr(_) = plan.method {
        found.extend(lints::unused_rules(&plan.grammar, &plan.table));
        found.extend(lints::idle_precedence(&plan.grammar, &plan.table));
    }
    found.into_iter().for_each(|warning| diagnostics.push(warning));
}

/// Shows every group of conflicts, however many there are, and returns the conflicts for JSON.
fn explain_all(loaded: &Loaded, console: &Console) -> Value {
    let Plan { source, grammar, analysis, table, .. } = &loaded.plan;
    match &loaded.plan.method {
        Method::Lr(_) => {
            let all: Vec<Explanation> = console.while_doing("Explaining the conflicts", || {
                explain::all(grammar, analysis, table, loaded.plan.algorithm())
            });
            for group in explain::diagnostics(grammar, &all, Severity::Warning) {
                console.show_one(source, &group);
            }
            all.iter().map(|explanation| conflict(grammar, explanation)).collect()
        }
        // These are among the diagnostics already, since nothing can expect them.
        Method::Ll1(parser) | Method::Descent(parser, _) => {
            let clash = |clash: &Clash| {
                let goal: &str = &parser.rewritten.goals[clash.goal].name;
                json!({ "goal": goal, "token": grammar.terminals[clash.terminal].name })
            };
            parser.clashes.iter().map(clash).collect()
        }
    }
}

fn conflict(grammar: &Grammar, explanation: &Explanation) -> Value {
    let name = |&terminal: &Terminal| grammar.terminals[terminal].name.as_str();
    json!({
        "state": explanation.state.0,
        "token": name(&explanation.terminal),
        "rules": explanation.rules().map(|rule| grammar.show_rule(rule)),
        "example": explanation.example().iter().map(name).collect::<Vec<&str>>(),
        "ambiguous": explanation.is_ambiguous(),
        "group": explanation.group,
        "help": explanation.remedy(),
    })
}

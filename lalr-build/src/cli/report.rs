//! `report`: all that is known of a grammar, in one of several formats.

use std::io::Write;

use super::arguments::{Report, ReportFormat, Sentences};
use super::console::Console;
use super::grammar_file::GrammarFile;
use super::load::Loaded;
use super::runner::Runner;
use super::{Failure, Outcome, deliver};
use crate::base::options::{Layout, Options};
use crate::ll::Predictive;
use crate::lr::pack::Packed;
use crate::plan::{Method, Plan};
use crate::tools::report::{self, html};

pub fn run(call: &Report, options: Options, console: &Console, out: &mut dyn Write) -> Outcome {
    if call.input.is_some() && call.format != ReportFormat::Html {
        let message: &str = "`--input` is for `--format html`";
        return Err(Failure::Usage(message.to_owned()));
    }
    let mut file: GrammarFile = GrammarFile::choose(call.file.as_deref(), options)?;
    if call.format == ReportFormat::Listing {
        file.options.layout = options.layout.or(Some(Layout::Plain));
    }
    let loaded: Loaded = Loaded::new(&file, console)?;
    let input = call.input.as_ref().map(|text| input(&loaded, text, call.tokens)).transpose()?;
    let text: String = console.while_doing("Writing the report", || match &loaded.plan.method {
        Method::Lr(packed) => Ok(lr(call.format, &loaded.plan, packed, input.as_ref())),
        Method::Ll1(parser) | Method::Descent(parser, _) => {
            ll(call.format, &loaded.plan, parser, input.as_ref())
        }
    })?;
    deliver(&text, &file, call.output.as_deref(), out)
}

fn lr(format: ReportFormat, plan: &Plan, packed: &Packed, input: Option<&html::Input>) -> String {
    match format {
        ReportFormat::Text => report::text(plan),
        ReportFormat::Listing => report::listing(&plan.grammar, packed),
        ReportFormat::Html => html::lr_page(plan, packed, input),
        ReportFormat::Dot => report::dot(&plan.grammar, &plan.table),
        ReportFormat::Json => report::json(plan),
    }
}

fn ll(
    format: ReportFormat,
    plan: &Plan,
    parser: &Predictive,
    input: Option<&html::Input>,
) -> Outcome<String> {
    Ok(match format {
        ReportFormat::Text => report::ll::text(&plan.grammar, parser),
        ReportFormat::Listing => report::ll::listing(&plan.grammar, parser),
        ReportFormat::Html => html::ll_page(plan, parser, input),
        ReportFormat::Dot => {
            let message: &str =
                "a top-down parser has no automaton to draw; try `--algorithm lalr`";
            return Err(Failure::Usage(message.to_owned()));
        }
        ReportFormat::Json => report::ll_json(plan, parser),
    })
}

/// The tokens of `sentence`, up to and with the first that cannot be shifted.
fn input(loaded: &Loaded, sentence: &str, tokens: bool) -> Outcome<html::Input> {
    let run =
        Runner::for_input(loaded, &Sentences { tokens, start: None })?.run(sentence.as_bytes())?;
    let count: usize = run.rejection.map_or(run.tokens.len(), |rejection| rejection.at + 1);
    let mut input = html::Input::default();
    for token in run.tokens.into_iter().take(count) {
        match token.terminal {
            Some(terminal) if terminal == loaded.plan.grammar.end => break,
            Some(terminal) => input.tokens.push((terminal, token.text)),
            None => input.unlexed = Some(token.text),
        }
    }
    Ok(input)
}

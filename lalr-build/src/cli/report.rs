//! `report`: all that is known of a grammar, in one of several formats.

use std::io::Write;

use super::arguments::{Report, ReportFormat, Sentences};
use super::console::Console;
use super::grammar_file::GrammarFile;
use super::load::{Loaded, Parser};
use super::runner::Runner;
use super::{Failure, Outcome, deliver};
use crate::base::options::{Layout, Options};
use crate::driver::pipeline::{LrParser, Subject};
use crate::ll::{self, LlParser};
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
    let text: String = console.while_doing("Writing the report", || match &loaded.parser {
        Parser::Lr(parser) => Ok(lr(call.format, &loaded.subject, parser, input.as_ref())),
        Parser::Ll(parser) => ll(call.format, &loaded.subject, parser, input.as_ref()),
    })?;
    deliver(&text, &file, call.output.as_deref(), out)
}

fn lr(
    format: ReportFormat,
    subject: &Subject,
    parser: &LrParser,
    input: Option<&html::Input>,
) -> String {
    match format {
        ReportFormat::Text => report::text(subject, &parser.table),
        ReportFormat::Listing => report::listing(&subject.grammar, &parser.packed),
        ReportFormat::Html => html::lr_page(subject, parser, input),
        ReportFormat::Dot => report::dot(&subject.grammar, &parser.table),
        ReportFormat::Json => report::json(subject, parser),
    }
}

fn ll(
    format: ReportFormat,
    subject: &Subject,
    parser: &LlParser,
    input: Option<&html::Input>,
) -> Outcome<String> {
    Ok(match format {
        ReportFormat::Text => ll::report::text(&subject.grammar, parser),
        ReportFormat::Listing => ll::report::listing(&subject.grammar, parser),
        ReportFormat::Html => html::ll_page(subject, parser, input),
        ReportFormat::Dot => {
            let message: &str =
                "a top-down parser has no automaton to draw; try `--algorithm lalr`";
            return Err(Failure::Usage(message.to_owned()));
        }
        ReportFormat::Json => report::ll_json(subject, parser),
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
            Some(terminal) if terminal == loaded.subject.grammar.end => break,
            Some(terminal) => input.tokens.push((terminal, token.text)),
            None => input.unlexed = Some(token.text),
        }
    }
    Ok(input)
}

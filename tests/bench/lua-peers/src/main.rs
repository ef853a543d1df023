//! Lua by the peers.

mod token;

use std::cell::RefCell;

use lalr_bench_common::{Job, Outcome};
use lalrpop_util::lalrpop_mod;
use logos::Logos;
use token::Token;

lalrpop_mod!(
    #[allow(clippy::all)]
    table_driven
);
lalrpop_mod!(
    #[allow(clippy::all)]
    recursive_ascent
);

// The tree of grammars/lua.y, and the functions that build it.
include!(concat!(env!("OUT_DIR"), "/tree.rs"));

fn binary<'a>(left: Expression<'a>, operator: Binary, right: Expression<'a>) -> Expression<'a> {
    let span = left.span.start..right.span.end;
    E::Binary(Box::new(left), operator, Box::new(right)).at(span)
}

fn function<'a>(
    parameters: Vec<Name<'a>>,
    is_variadic: bool,
    body: Block<'a>,
) -> Box<Function<'a>> {
    Box::new(Function { parameters, is_variadic, body })
}

unsafe extern "C" {
    fn flex_bison_accepts(text: *mut u8, size: usize) -> i32;
}

fn lexed(text: &[u8]) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), ()>> {
    Token::lexer(text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)))
}

/// Flex writes into its input, so it gets copies, which are made before the rounds.
fn flex_and_bison(job: &Job) -> Outcome {
    let copies: Vec<_> =
        job.files.iter().map(|file| RefCell::new([file, &[0, 0][..]].concat())).collect();
    let in_turn = RefCell::new(copies.iter().cycle());
    job.run(|_| {
        let mut text = in_turn.borrow_mut().next()?.borrow_mut();
        // SAFETY: the scanner stays within the text, and keeps no pointer to it.
        (unsafe { flex_bison_accepts(text.as_mut_ptr(), text.len()) } != 0).then_some(())
    })
}

fn main() -> Outcome {
    let job = Job::from_arguments()?;
    match job.contender.as_str() {
        "no values, Flex + Bison" => flex_and_bison(&job),
        "tree, Logos + LALRPOP tables" => {
            job.run(|text| table_driven::ChunkParser::new().parse(lexed(text)).ok())
        }
        "tree, Logos + LALRPOP ascent" => {
            job.run(|text| recursive_ascent::ChunkParser::new().parse(lexed(text)).ok())
        }
        _ => job.unknown(),
    }
}

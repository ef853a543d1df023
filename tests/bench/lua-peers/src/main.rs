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

//! Generated parsers do what the manual says, on random grammars. `INPUTS=2000` tries more inputs on each.

use lalr_differential::PARSERS;
use lalr_reference::{Findings, Grammar};

#[test]
fn parsers_agree_with_the_reference() {
    let inputs = std::env::var("INPUTS").map_or(120, |count| count.parse().unwrap());
    let mut findings = Findings::new(["the parser", "the reference"], &[]);
    PARSERS.iter().for_each(|parser| findings.with_reference(parser, inputs));
    assert!(findings.is_clean(), "{findings}");
    println!("{findings}");
}

#[test]
fn the_first_seeds_have_every_directive() {
    let all: String = (0..42).map(|seed| Grammar::random(seed, 0).to_string()).collect();
    let wanted = "%skip %immediate %catch-all %raw %terminator %sync %case-insensitive %short-forms \
        %reserved %token-buffer %on-error %error-type %nonassoc (?-u) simple heap error yyerrok; yyclearin;";
    let words: Vec<&str> = all.split([' ', '\n']).collect();
    for directive in wanted.split(' ') {
        assert!(
            words.iter().any(|word| word.trim_start_matches('/').starts_with(directive)),
            "{directive}"
        );
    }
}

//! Gives a grammar of the corpus the same actions in Rust and in C: each mixes its number into a hash.
//!
//! Half of them add and half take the exclusive or. If all had one shape, LLVM would read the
//! number from a table, and never jump to an action as it must in a real grammar.

use std::fs;
use std::path::PathBuf;

use crate::{Outcome, bison, ours, out};

/// Returns Bison's parser.
pub fn generate(name: &str) -> Outcome<PathBuf> {
    let corpus = std::env::var("CORPUS")
        .map_err(|_| "set CORPUS to the folder of the corpus, as `run` does")?;
    let text = fs::read_to_string(format!("{corpus}/{name}.y"))?;
    let (declarations, rules) = text.split_once("\n%%").ok_or("no rules")?;
    let rules = rules.split("\n%%").next().unwrap_or_default();
    let declarations = without_c(declarations);
    let with_actions = |action: &dyn Fn(usize) -> String| {
        let parts = rules.split("{}").enumerate();
        let rules: String = parts
            .map(|(number, part)| if number == 0 { part.to_owned() } else { action(number) + part })
            .collect();
        format!("{declarations}\n%%{rules}")
    };

    let conflicts = if name == "c11" { "%expect-rr 3\n" } else { "" };
    let head = format!(
        "%define parse.error simple\n%stack 1024\n%parse-param {{ hash: &mut u32 }}\n{conflicts}"
    );
    let grammar = out(&format!("{name}.y"));
    fs::write(
        &grammar,
        head + &with_actions(&|number| {
            let mix = if number % 2 == 0 {
                format!(".wrapping_add({number})")
            } else {
                format!(" ^ {number}")
            };
            format!("{{ *hash = hash.wrapping_mul(31){mix}; }}")
        }),
    )?;
    ours(name, &grammar)?;
    fs::write(
        out(&format!("{name}_tokens.rs")),
        token_table(&fs::read_to_string(out(&format!("{name}_fast.rs")))?),
    )?;

    let in_c = with_actions(&|number| {
        let mix = if number % 2 == 0 { '+' } else { '^' };
        format!("{{ input->hash = (input->hash * 31) {mix} {number}; }}")
    });
    let grammar = out(&format!("{name}.bison"));
    fs::write(
        &grammar,
        fs::read_to_string("peers/large.bison")?
            .replace("NAME", name)
            .replace("GRAMMAR", &raw_tokens(&in_c)),
    )?;
    bison(&grammar, name)
}

/// Keeps the tokens, their precedence and the start symbol, without their types.
fn without_c(declarations: &str) -> String {
    let is_kept = |directive: &&str| {
        ["token", "left", "right", "nonassoc", "start"]
            .iter()
            .any(|kept| directive.starts_with(kept))
    };
    let untyped = |directive: &str| {
        directive
            .split_whitespace()
            .filter(|word| !word.starts_with('<'))
            .collect::<Vec<_>>()
            .join(" ")
    };
    format!("\n{declarations}")
        .split("\n%")
        .filter(is_kept)
        .map(|directive| format!("%{}\n", untyped(directive)))
        .collect()
}

/// `api.token.raw` forbids `'+'`, so it becomes the name `CHAR_43`.
fn raw_tokens(grammar: &str) -> String {
    let used = (b'!'..=b'~').filter(|&byte| grammar.contains(&format!("'{}'", char::from(byte))));
    used.fold(grammar.to_owned(), |grammar, byte| {
        format!(
            "%token CHAR_{byte}\n{}",
            grammar.replace(&format!("'{}'", char::from(byte)), &format!("CHAR_{byte}"))
        )
    })
}

/// Reads each token's spelling from the documentation of its variant.
fn token_table(module: &str) -> String {
    let variants = module
        .lines()
        .map(str::trim)
        .skip_while(|line| !line.starts_with("pub enum Token "))
        .skip(1)
        .take_while(|line| *line != "}");
    let lines: Vec<&str> = variants.collect();
    let pair = |pair: &[&str]| {
        format!("(\"{}\", Token::{}),\n", pair[0].split('`').nth(1).unwrap_or_default(), pair[1])
    };
    format!("&[{}]", lines.chunks(2).map(pair).collect::<String>())
}

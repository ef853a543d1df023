//! For each line of tokens, prints the verdict, and after a tab the actions that ran and the error.

use std::cell::RefCell;
use std::collections::HashMap;

mod parser {
    include!("parser.rs");
}
use parser::Token;

thread_local!(static ACTIONS: RefCell<Vec<u32>> = const { RefCell::new(Vec::new()) });

fn ran(action: u32) {
    ACTIONS.with_borrow_mut(|actions| actions.push(action));
}

fn main() -> std::io::Result<()> {
    let tokens: HashMap<&str, Token> = include!("tokens.rs").into();
    for line in std::io::stdin().lines() {
        let result = parser::parse_tokens(line?.split_terminator('\t').map(|name| tokens[name]));
        let verdict = result
            .as_ref()
            .map_or_else(|error| format!("error {}", error.span().start), |()| "ok".to_owned());
        println!("{verdict}\t{:?} {result:?}", ACTIONS.take());
    }
    Ok(())
}

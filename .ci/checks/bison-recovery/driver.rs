//! For each line, prints the actions that the named parser ran, its errors and its verdict.

/// Includes each generated module, and finds its parser by the module's name.
macro_rules! parsers {
    ($($name:ident)*) => {
        $(lalr_rt::include_parser!(mod $name);)*

        fn accepts(parser: &str, line: &str) -> bool {
            match parser {
                $(stringify!($name) => $name::parse(line).is_ok(),)*
                _ => panic!("there is no parser {parser}"),
            }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/parsers.rs"));

fn main() -> std::io::Result<()> {
    let parser = std::env::args().nth(1).expect("the name of a parser");
    for line in std::io::stdin().lines() {
        println!("{}", if accepts(&parser, &line?) { "accepted" } else { "failed" });
    }
    Ok(())
}

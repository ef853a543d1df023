//! Published tables and traces.

use pretty_assertions::assert_eq;
use serde_json::json;

use crate::{G4, grammar, squeezed};

/// Kokol and Žumer, "Generiranje LALR tabel".
const PAPER: &str = include_str!("../paper/grammar.y");

/// The target, kind and symbol of each entry, with a state on each line.
const ENTRIES: &str = include_str!("../paper/entries.txt");

#[test]
fn the_listing_is_the_papers() {
    let folder = grammar(PAPER);
    let listing = folder.run("report g.y --format listing --layout plain").out;
    assert_eq!(folder.run("report g.y --format listing").out, listing);
    let parts: Vec<Vec<String>> = listing.split("\n\n").map(squeezed).collect();
    let [_, symbols, _, rules, _, entries, _, reductions, _, index] = &parts[..] else {
        panic!("{listing}")
    };

    let names: Vec<&str> = symbols[1..].iter().map(|row| row.split(' ').nth(1).unwrap()).collect();
    assert_eq!(names.join(" "), "EXP ADDOP TERM MULTOP FACTOR '(' ')' IDENT '+' '-' '/' '*' $");
    assert_eq!([&rules[0], &rules[9]], ["1 EXP : EXP ADDOP TERM", "10 MULTOP : '*'"]);
    let published = ENTRIES.split(',').zip(1..);
    let published: Vec<String> =
        published.map(|(entry, n)| format!("{n} {}", entry.trim())).collect();
    assert_eq!(published.len(), 71);
    assert_eq!(entries[1..], published);
    assert_eq!(
        reductions[1..].join(", "),
        "1 1 0, 2 3 1, 3 1 1, 4 3 3, 5 1 3, 6 3 5, 7 1 5, 8 1 2, 9 1 2, 10 1 4, 11 1 4"
    );
    assert_eq!(index, &["1 6 10 17 23 28 34 38 40 42 45 47 49 53 60 66 72"]);
}

#[test]
fn the_runtime_parses_with_the_papers_table() {
    let ran = grammar(PAPER).feed(
        "parse g.y --tokens --format reductions --layout plain",
        "IDENT '-' IDENT '/' IDENT\nIDENT '-' ')'\n",
    );
    assert_eq!(
        ran.out,
        "ok FACTOR/1 TERM/1 EXP/1 ADDOP/1 FACTOR/1 TERM/1 MULTOP/1 FACTOR/1 TERM/3 EXP/3\nerror 2\n"
    );
}

#[test]
fn g4_reduces_as_published_under_every_method_and_layout() {
    let rules = ["", "E/3", "E/1", "T/3", "T/1", "F/3", "F/1"];
    let expected = [6, 4, 2, 6, 4, 1, 5, 4, 6, 3, 2].map(|rule| rules[rule]).join(" ");
    let folder = grammar(G4);
    for algorithm in ["lr0", "slr", "lalr", "ielr", "lr1", "ll1"] {
        for layout in ["plain", "compact", "fast"] {
            let call = format!("parse g.y -f reductions --algorithm {algorithm} --layout {layout}");
            assert_eq!(folder.feed(&call, "(a+a)*a").out, format!("ok {expected}\n"), "{call}");
        }
    }
}

/// The configurations of `2+3*4`, without the states, whose numbers differ from text to text.
#[test]
fn g4_traces_as_published() {
    let trace = grammar(G4).feed("parse g.y --format trace", "a+a*a").out.replace('\'', "");
    let steps = trace.lines().skip(1).map(|line| {
        let cells: Vec<&str> = line.split("  ").map(str::trim).filter(|c| !c.is_empty()).collect();
        let stack: String = cells[0].split(' ').skip(1).step_by(2).collect();
        let words = if cells[2].starts_with("reduce") { 2 } else { 1 };
        let action: String = cells[2].split(' ').take(words).collect();
        format!("{stack}|{} {action}", cells[1].replace(' ', ""))
    });
    assert_eq!(
        steps.collect::<Vec<_>>().join(", "),
        "|a+a*a$ shift, a|+a*a$ reduce6, F|+a*a$ reduce4, T|+a*a$ reduce2, E|+a*a$ shift, \
         E+|a*a$ shift, E+a|*a$ reduce6, E+F|*a$ reduce4, E+T|*a$ shift, E+T*|a$ shift, \
         E+T*a|$ reduce6, E+T*F|$ reduce3, E+T|$ reduce1, E|$ accept"
    );
}

#[test]
fn g4_has_the_published_follow_sets() {
    let lines = squeezed(&grammar(G4).run("report g.y").out.replace('\'', ""));
    let follow: Vec<&String> = lines.iter().filter(|line| line.starts_with("FOLLOW")).collect();
    assert_eq!(follow, ["FOLLOW + ) $", "FOLLOW + * ) $", "FOLLOW + * ) $"]);
}

#[test]
fn g2_fails_where_the_text_says_with_the_exact_expected_tokens() {
    let folder = grammar("%%\nS : '(' S ')' R | 'a' R ;\nR : '+' S | '*' S | %empty ;");
    for algorithm in ["lalr", "ll1"] {
        let call = format!("parse g.y --algorithm {algorithm}");
        assert_eq!(folder.feed(&format!("{call} -f reductions"), "((a+a)a)").out, "error 6\n");
        folder.feed(&call, "((a+a)a)").fails(1, "^ expected ')', '+' or '*'\n");
    }
}

#[test]
fn states_and_weakest_methods_are_as_published() {
    let not_slr = "%token ID\n%%\nS : L '=' R | R ; L : '*' R | ID ; R : L ;";
    let not_lalr = "%%\nS : 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e' ; A : 'c' ; B : 'c' ;";
    for (text, expected) in [
        (G4, json!([12, 12, 22, "slr"])),
        (PAPER, json!([16, 16, 26, "slr"])),
        (not_slr, json!([10, 10, 14, "lalr"])),
        (not_lalr, json!([13, 14, 14, "ielr"])),
    ] {
        let folder = grammar(text);
        let [lalr, ielr, lr1] = ["lalr", "ielr", "lr1"]
            .map(|method| folder.run(&format!("check g.y -f json -a {method}")).json());
        let found =
            json!([lalr["states"], ielr["states"], lr1["states"], lalr["weakest_algorithm"]]);
        assert_eq!(found, expected, "{text}");
    }
}

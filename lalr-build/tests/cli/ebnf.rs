//! EBNF as standards print it, judged by the sentences that it takes.

use pretty_assertions::assert_eq;

use crate::Folder;

const ISO: &str = r#"(* Lists of
   numbers. *)
list = "[" , [ whole number , { ",", whole number } ] , "]" , end ;
whole number = [ "-" ], digit, {digit} ; digit = "0" | '1' ;
end = | "!" ;"#;

const W3C: &str = r#"/* Lists of numbers. */
[1]  List   ::= '[' (Number (',' Number)*)? #x5D End   [ WFC: It's closed ]
[2a] Number ::= '-'? [0-1]+
[3]  End    ::= /* empty */
              | [^#x0-#x20"-#x10FFFF]"#;

const WIRTH: &str = r#"list = "[" [number {"," number}] "]" ["!"].
number = ["-"] bit {bit}. // It has a rule, so it is no class of words.
bit = "0"|"1"."#;

fn verdicts(name: &str, text: &str, sentences: &str, options: &str) -> Vec<String> {
    let call = format!("parse {name} --format reductions {options}");
    let ran = Folder::with(&[(name, text)]).feed(&call, sentences);
    assert!(!ran.out.is_empty(), "{ran:?}");
    let verdict =
        |line: &str| if line.starts_with("ok") { "ok".to_owned() } else { line.to_owned() };
    ran.out.lines().map(verdict).collect()
}

#[test]
fn each_notation_gives_the_same_language_under_either_name() {
    for text in [ISO, W3C, WIRTH] {
        for name in ["g.ebnf", "g.bnf"] {
            let found = verdicts(name, text, "[]\n[-10, 1]!\n[1,]\n[--1]\n[2]\n[]!!\n", "");
            assert_eq!(found, ["ok", "ok", "error 3", "error 2", "error 1", "error 3"], "{text}");
        }
    }
}

#[test]
fn classes_and_quotes_hold_any_character() {
    let text = r#"s ::= ["'] [-+\] [^a-z] '\u' "\"" '%%' ["]"]"#;
    let found = verdicts("g.ebnf", text, "' \\é \\u \" %% ]\n\"-A\\u\"%%\n'+a\n", "");
    assert_eq!(found, ["ok", "ok", "error 2"]);
}

#[test]
fn star_and_plus_of_one_symbol_are_two_lists() {
    let text = "s ::= 'a' 'x'* 'b' 'x'+ ('c' 'x'+)+";
    let found = verdicts("g.ebnf", text, "abxcx\naxxbxxcxcxx\nab\nabx\nabxc\n", "");
    assert_eq!(found, ["ok", "ok", "error 2", "error 3", "error 4"]);
}

#[test]
fn a_special_sequence_is_a_token_with_no_text() {
    let folder = Folder::with(&[("g.ebnf", "s = 'a'?, ? a letter ? ;")]);
    assert_eq!(folder.run("check g.ebnf").status, 0);
    folder.run("parse g.ebnf").fails(1, "`? a letter ?` has no pattern");
}

#[test]
fn a_file_with_yaccs_separator_is_yaccs() {
    assert_eq!(verdicts("g.ebnf", "%token A %% s : A ++ ',' ;", "A ',' A", "--tokens"), ["ok"]);
}

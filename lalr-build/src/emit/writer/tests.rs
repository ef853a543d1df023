use pretty_assertions::assert_eq;

use super::{Signature, UserLine, WIDTH, Writer};
use crate::grammar::Generics;

/// What `write` gives within one block, with `X` for each run of 50 `x`.
fn written(write: impl FnOnce(&mut Writer)) -> String {
    let mut out = Writer::default();
    out.block("mod m", write);
    let text = out.finish().replace(&long(""), "X");
    text["mod m {\n".len()..text.len() - "}\n".len()].to_owned()
}

fn long(text: &str) -> String {
    if text.is_empty() { "x".repeat(50) } else { text.replace('X', &long("")) }
}

fn wrapped(line: &str) -> String {
    written(|out| out.line(long(line)))
}

fn user(lines: &[&str]) -> Vec<UserLine> {
    let line = |(text, number): (&&str, usize)| UserLine {
        text: text.replace('X', &long("")),
        place: format!("g.y:{number}"),
    };
    lines.iter().zip(1..).map(line).collect()
}

#[test]
fn items_stand_apart_with_their_attributes() {
    let text = written(|out| {
        out.gap();
        out.line("struct A;");
        out.doc("Empty.");
        out.attribute("inline");
        out.function(Signature::new("fn f").returns("()"), |_| {});
        out.gap();
    });
    assert_eq!(text, "    struct A;\n\n    /// Empty.\n    #[inline]\n    fn f() {}\n");
}

#[test]
fn a_long_signature_has_a_line_for_each_parameter() {
    let signature = Signature::new("fn f").generics(&Generics::input());
    let signature = signature.parameters(&["a: X", "b: (X, X)"].map(long)).returns("u8");
    let text = written(|out| out.function(signature, |out| out.line("0")));
    let expected =
        "    fn f<'input>(\n        a: X,\n        b: (X, X),\n    ) -> u8 {\n        0\n    }\n";
    assert_eq!(text, expected);
}

#[test]
fn a_long_line_breaks_only_between_the_items_of_its_brackets() {
    assert_eq!(
        wrapped("f(X::<A, B>(), |a, b| X, \"X, )\", ',').g(1);"),
        "    f(\n        X::<A, B>(),\n        |a, b| X,\n        \"X, )\",\n        ',',\n    ).g(1);\n"
    );
    assert_eq!(wrapped("X | X | X => 1,"), "    X | X\n    | X => 1,\n");
}

#[test]
fn no_comma_is_added_where_it_would_change_the_meaning() {
    assert_eq!(
        wrapped("type X = &'a(dyn X + X);"),
        "    type X = &'a(\n        dyn X + X\n    );\n"
    );
    assert_eq!(wrapped("type X = m![X, X];"), "    type X = m![\n        X,\n        X\n    ];\n");
    assert_eq!(wrapped("type X = [X; X];"), "    type X = [\n        X;\n        X\n    ];\n");
}

#[test]
fn a_line_with_a_comment_stays_whole() {
    assert_eq!(wrapped("type A = (X, X // a, X\n);"), "    type A = (X, X // a, X\n);\n");
}

#[test]
fn a_wrapped_string_keeps_its_blanks() {
    let text = written(|out| out.string("", &" ".repeat(136), ";"));
    assert_eq!(text, format!("    \"{}\\\n        \\u{{20}}  \";\n", " ".repeat(133)));
}

#[test]
fn the_users_lines_move_together_and_their_literals_do_not() {
    let lines = user(&["", "\t\tlet a = \"one\n  two \";", "\t\t  // why", "\t\ta", "\t"]);
    let expected = "    let b = { // g.y:1\n        let a = \"one\n  two \"; // g.y:2\n          // why\n        a // g.y:4\n    }; // g.y:5\n";
    assert_eq!(written(|out| out.user_block("let b =", lines)), expected);
}

#[test]
fn a_place_that_does_not_fit_goes_above_its_line() {
    let line = format!("X X {}", "y".repeat(36));
    let text = written(|out| out.user_lines(user(&[&line])));
    assert_eq!(text, format!("    // g.y:1\n  {line}\n"));
}

#[test]
fn deep_blocks_leave_room_for_code() {
    let mut code = Writer::of(long("f(X, X);"));
    for _ in 0..100 {
        let inner = std::mem::take(&mut code);
        code.block("loop", |out| out.append(inner));
    }
    assert!(code.finish().lines().all(|line| line.len() <= WIDTH));
}

//! The expected values are from the reference manual of Lua 5.4, sections 3 and 9.

use super::message;

on_every_layout!(lua {
    fn returned(text: &str) -> Expression<'_> {
        match parse(text).unwrap().remove(0).kind {
            StatementKind::Return(mut values) => values.remove(0),
            other => panic!("{other:?}"),
        }
    }

    /// The expression, with brackets around each operation.
    fn grouped(text: &str, expression: &Expression) -> String {
        let Span { start, end } = expression.span;
        match &expression.kind {
            ExpressionKind::Binary(left, _, right) => {
                let operator = &text[left.span.end..right.span.start];
                format!("({}{operator}{})", grouped(text, left), grouped(text, right))
            }
            ExpressionKind::Unary(_, operand) => {
                format!("({}{})", &text[start..operand.span.start], grouped(text, operand))
            }
            _ => text[start..end].to_owned(),
        }
    }

    fn statements(text: &str) -> Vec<&str> {
        parse(text).unwrap().into_iter().map(|statement| &text[statement.span]).collect()
    }

    #[test]
    fn builds_a_tree_with_spans() {
        let name = |text, span| Name { text, span };
        let object = Expression { kind: ExpressionKind::Name(b"a"), span: 21..22 };
        let dots = Expression { kind: ExpressionKind::Dots, span: 25..28 };
        let kind = ExpressionKind::MethodCall(Box::new(object), name(b"b", 23..24), vec![dots]);
        let names = vec![(name(b"x", 6..7), Some(name(b"const", 9..14))), (name(b"y", 17..18), None)];
        let kind = StatementKind::Local(names, vec![Expression { kind, span: 21..29 }]);
        assert_eq!(parse("local x <const>, y = a:b(...) ;"), Ok(vec![Statement { kind, span: 0..29 }]));
    }

    #[test]
    fn operators_bind_as_the_manual_says() {
        for expected in [
            "(a or (b and (c < (d | (e ~ (f & (g << (h .. (i + (j * (-(k ^ l))))))))))))",
            "((((((a > b) <= c) >= d) ~= e) == f) or g)",
            "(((((a / b) // c) % d) - e) >> f)",
            "(a .. (b .. (c ^ (d ^ (-e)))))",
            "((not a) == ((#b) * (~c)))",
        ] {
            let text = format!("return {}", expected.replace(['(', ')'], ""));
            assert_eq!(grouped(&text, &returned(&text)), expected);
        }
    }

    #[test]
    fn a_statement_spans_its_own_text() {
        let all = [
            "a, b.c, d[1] = nil, true, function(...) end",
            "f{1, x = 2; [3] = 4,} 's' [[t]]",
            "::top::",
            "goto top",
            "do end",
            "while a do break end",
            "repeat until a",
            "if a then elseif b then else end",
            "for i = 1, 2, 3 do end",
            "for k, v in a, b do end",
            "function a.b:c(d, ...) end",
            "local function f() return; end",
            "local z",
            "return",
        ];
        assert_eq!(statements(&(all.join(" -- note\n") + " ;")), all);
    }

    #[test]
    fn a_bracket_on_the_next_line_goes_on_with_the_call() {
        assert_eq!(statements("a = b\n(f)()"), ["a = b\n(f)()"]);
        assert_eq!(statements("a = b;\n(f)()"), ["a = b", "(f)()"]);
    }

    #[test]
    fn long_brackets_have_any_level() {
        for level in [0, 1, 2, 300].map(|count| "=".repeat(count)) {
            let long = format!("[{level}[ ]={level}] \n]{level}]");
            let text = format!("--{long} return {long} --{long}");
            assert_eq!(returned(&text).kind, ExpressionKind::String(long.as_bytes()));
            assert!(parse(&format!("--[{level}[ ]={level}]")).is_err());
        }
        assert_eq!(statements("--[= f()\rg()"), ["g()"]);
    }

    #[test]
    fn numbers() {
        for good in "3 3. .5 314.16e-2 0.3E+1 0xBEBADA 0x.1E 0xA23p-4 0X1.9P+1".split(' ') {
            assert_eq!(returned(&format!("return {good}")).kind, ExpressionKind::Number(good.as_bytes()));
        }
        for bad in ["3x=1", "0x=1", "1..2", "1e=1", "1e+", "0x1p=1", "0x.", "1or 2", "1_=1", "a...5"] {
            assert!(parse(&format!("a = {bad}")).is_err(), "{bad}");
        }
    }

    #[test]
    fn strings() {
        let good = [r"\255", r"\0011", r"\9\99x\1", r"\xfF", r"\u{07FFFFFFF}", "\\z \r\n\n", "\\\r\n", "\\\n\r"];
        let bad = [r"\256", r"\1\999", r"\xf", r"\u{80000000}", r"\u{}", r"\q", "\\", "\n", "\r", "\\\n\n"];
        for quote in ['"', '\''] {
            let is_string = |inside| parse(&format!("f{quote}{inside}{quote}")).is_ok();
            assert_eq!((good.map(is_string), bad.map(is_string)), ([true; 8], [false; 10]));
        }
        assert!(parse(b"f'\xff\0' -- \xff").is_ok());
    }

    #[test]
    fn only_the_very_start_may_be_a_mark_or_a_line_for_the_shell() {
        for start in ["\u{FEFF}", "#!/bin/lua\n", "\u{FEFF}#\rg()\n"] {
            assert_eq!(statements(&format!("{start}f(#a)")), ["f(#a)"]);
            assert!(parse(&format!(" {start}f()")).is_err());
        }
    }

    #[test]
    fn nesting_has_a_limit() {
        let nested = |depth| "function f(a) ".repeat(depth) + &"end ".repeat(depth);
        assert!(parse(&nested(20)).is_ok());
        assert_eq!(parse(&nested(1000)).unwrap_err().kind(), &lalr_rt::ErrorKind::StackFull);
    }

    #[test]
    fn refuses_what_is_not_lua() {
        for bad in ["a", "f() = 1", "(a) = 1", "a.end = 1", "return 1 f()", "return;;", "f(a,)", "f{,}", "local a <const>= 1"] {
            assert!(parse(bad).is_err(), "{bad}");
        }
        assert_eq!(message(parse("for i = 1 do end")).split(',').next(), Some(r#"unexpected "do""#));
    }
});

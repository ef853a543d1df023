//! Rules with parameters, `%inline`, `%include` and `%pattern`, under every method.

lalr_tests::on_each!(rules [plain compact fast ll1 descent] {
    fn logged(text: &str) -> (String, Vec<String>) {
        let mut log = Vec::new();
        (parser::parse(text, &mut log, 10).unwrap_or_else(|error| error.to_string()), log)
    }

    fn parsed(text: &str) -> String {
        logged(text).0
    }

    #[test]
    fn a_list_may_end_in_its_separator() {
        assert_eq!(parsed("LIST []"), "[]");
        assert_eq!(parsed("LIST [1, 2_000]"), "[1, 2000]");
        assert_eq!(parsed("LIST [1, 2,]"), "[1, 2]");
        assert!(parsed("LIST [,]").starts_with("unexpected ','"));
    }

    #[test]
    fn an_argument_with_no_type_has_the_unit_value() {
        assert_eq!(parsed("MARKS !, !,"), "[(), ()]");
    }

    #[test]
    fn an_argument_can_be_ebnf_or_another_use() {
        assert_eq!(parsed("MAP { a: 1, b: }"), r#"[("a", Some(1)), ("b", None)]"#);
        assert_eq!(parsed("ROWS a 1 2; = b 3"), r#"[("a", [1, 2]), ("b", [3])]"#);
    }

    #[test]
    fn an_argument_can_be_an_expression() {
        assert_eq!(parsed("SCALE 4 5"), "40 12");
    }

    #[test]
    fn an_inlined_symbol_has_its_span() {
        assert_eq!(parsed("SPANS (1)  a bc"), r#"(1, 6..9) 9..9 (("a", "bc"), 11..15)"#);
    }

    #[test]
    fn inlined_actions_run_from_the_left() {
        assert_eq!(logged("ORDER 1 / 2"), ("1 2".into(), ["first", "second", "outer"].map(String::from).into()));
        assert_eq!(logged("ORDER 1 /").1, [""; 0]);
        assert_eq!(["SIGN + 3", "SIGN -- 3", "SIGN -> 3", "SIGN 3"].map(parsed), ["3", "3", "-3", "0"]);
    }

    #[test]
    fn an_inlined_action_returns_and_fails_by_itself() {
        assert_eq!(parsed("CHECK 3 7 5"), "[2, 0, 4]");
        assert_eq!(parsed("CHECK 3 0"), "zero");
    }

    #[test]
    fn blocks_in_the_middle_find_their_values() {
        assert_eq!(logged("MID 1 2 #3#"), ("0 9".into(), vec!["1 2".into()]));
        assert_eq!(logged("MID 1 -> 2 #3#"), ("-1 9".into(), vec!["1 2".into()]));
        assert_eq!(logged("RAW -> 3:ab."), ("-1".into(), vec!["[97, 98]".into()]));
        assert_eq!(logged("RAW 2:a."), ("0".into(), vec!["[97]".into()]));
    }

    #[test]
    fn the_count_of_a_payload_can_fail() {
        assert_eq!(parsed("RAW 0:."), "short");
    }

    #[test]
    fn options_and_lists_in_conflict_are_written_out() {
        assert_eq!(parsed("OPTION 1 a"), r#"None 1 None a 8..8"#);
        assert_eq!(parsed("OPTION 1 2 a b"), r#"Some(1) 2 Some("a") b 11..12"#);
        assert_eq!(["STAR a", "STAR 1 2 a b", "STAR 1 2."].map(parsed), ["[] None", r#"[1, 2] Some("a")"#, "[1, 2]"]);
    }

    #[test]
    fn so_is_a_list_with_a_separator() {
        assert_eq!(["PATH a!", "PATH 1.2 a!", "PATH a?"].map(parsed), ["[] a", "[1, 2] a", "a"]);
    }

    #[test]
    fn the_included_brackets_give_what_is_inside() {
        assert_eq!(parsed("PARTS <#1, #2,> a!"), "[1, 2] a");
        assert_eq!(parsed("PARTS <> a!"), "unexpected '>', expected '#'");
    }

    #[test]
    fn a_mut_parameter_keeps_its_changes() {
        assert_eq!(parsed("COUNT . . ."), "11 12 13 13");
    }
});

lalr_tests::on_each!(unread [plain compact fast ll1 descent] {
    fn parsed(text: &str) -> Result<usize, String> {
        parser::parse(text).map_err(|error| error.to_string())
    }

    #[test]
    fn only_a_list_that_is_read_can_be_full() {
        assert_eq!(["keep12", "sum12", "both12!"].map(parsed), [Ok(2), Ok(6), Ok(2)]);
        assert_eq!(["drop123", "rows123;;;", "skip123"].map(parsed), [Ok(0), Ok(0), Ok(0)]);
        for full in ["keep123", "sum123", "both123?"] {
            assert_eq!(parsed(full), Err("too many items".to_owned()), "{full}");
        }
    }

    #[test]
    fn a_type_can_have_a_shift() {
        assert_eq!(parsed("four1"), Ok(4));
    }
});

lalr_tests::on_every_layout!(cycle {
    #[test]
    fn a_cycle_that_is_never_taken_does_no_harm() {
        assert_eq!(["", "x", "xxx"].map(parser::parse), [Ok(0), Ok(1), Ok(3)]);
        assert_eq!(parser::parse("x?").unwrap_err().span(), 1..2);
        let mut stream = parser::Stream::new();
        assert_eq!((stream.feed_slice(&mut &b"xx"[..]), stream.finish()), (None, Some(Ok(2))));
    }
});

lalr_tests::on_every_layout!(typed_error {
    #[test]
    fn a_type_for_error_does_not_disturb_the_recovery() {
        assert_eq!(parser::parse("x;xx;x;", &mut "ab".chars()), Ok("a?b".to_owned()));
    }
});

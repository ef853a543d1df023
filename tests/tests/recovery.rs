//! Yacc's recovery from errors. `.ci/checks/bison-recovery.py` compares it with Bison's.

lalr_tests::on_every_layout!(recovery {
    type Parse = fn(&'static str, &mut Vec<String>) -> Result<(), parser::Error>;

    fn log(parse: Parse, text: &'static str) -> Vec<String> {
        let mut log = Vec::new();
        let end = if parse(text, &mut log).is_ok() { "accepted" } else { "failed" };
        log.push(end.to_owned());
        log
    }

    #[test]
    fn the_error_token_stands_for_what_is_dropped() {
        assert_eq!(
            log(parser::parse, "ab; a a b; ab;"),
            ["ab", "6..7: unexpected 'a', expected 'b'", "skipped 4..9", "ab", "accepted"]
        );
    }

    #[test]
    fn no_error_is_reported_until_three_tokens_are_shifted() {
        let reports = |text| log(parser::parse, text).iter().filter(|l| l.contains(':')).count();
        assert_eq!((reports("aa; a ;"), reports("aa; ab b;")), (1, 2));
        assert_eq!(reports("aa! a ;"), 2, "yyerrok ends the quiet");
    }

    #[test]
    fn a_lexical_error_is_recovered_from() {
        assert_eq!(
            log(parser::parse, "(aé?;)"),
            ["2..4: unexpected character 'é'", "skipped 1..5", "block", "accepted"]
        );
    }

    #[test]
    fn recovery_fails_at_the_end_of_input() {
        assert_eq!(
            log(parser::parse, "(ab"),
            ["3..3: unexpected end of input, expected ';'", "failed"]
        );
    }

    #[test]
    fn yyclearin_drops_the_token_at_fault() {
        assert_eq!(
            log(parser::parse_clearing, "abb"),
            ["1..2: unexpected 'b', expected 'a'", "b", "accepted"]
        );
    }

    #[test]
    fn every_round_takes_input() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let text: Vec<u8> = (0..rng.usize(..12)).map(|_| b"ab;!()?"[rng.usize(..7)]).collect();
            for parse in [parser::parse, parser::parse_eager, parser::parse_greedy, parser::parse_clearing] {
                let mut log = Vec::new();
                let _ = parse(&text, &mut log);
                assert!(log.len() <= 3 * (text.len() + 1), "{text:?} {log:?}");
            }
        }
        assert_eq!(log(parser::parse_eager, "a;;a").pop().unwrap(), "accepted");
    }
});

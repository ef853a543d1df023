//! Parsing one byte at a time.

/// Defines `run`, which gives the results of a whole input, and checks that no way to cut it
/// gives others.
macro_rules! define_run {
    ($show:expr) => {
        fn run_from(new: impl Fn() -> parser::Stream, input: &[u8]) -> Vec<String> {
            let (mut stream, mut random) = (new(), fastrand::Rng::with_seed(input.len() as u64));
            let mut results: Vec<_> = input.iter().filter_map(|&byte| stream.feed(byte)).collect();
            results.extend(std::iter::from_fn(|| stream.finish()).take(input.len() + 1));
            for longest in [1, 3, input.len() + 1] {
                let (mut stream, mut rest, mut again) = (new(), input, Vec::new());
                while !rest.is_empty() {
                    let mut piece =
                        rest.split_off(..random.usize(..=longest).min(rest.len())).unwrap();
                    again.extend(
                        std::iter::from_fn(|| stream.feed_slice(&mut piece)).take(input.len() + 1),
                    );
                    assert_eq!(piece, b"");
                }
                again.extend(std::iter::from_fn(|| stream.finish()).take(input.len() + 1));
                assert_eq!(again, results, "{}", input.escape_ascii());
            }
            results.into_iter().map(show).collect()
        }

        fn show<T: std::fmt::Debug>(result: Result<T, parser::Error>) -> String {
            result.map_or_else($show, |value| format!("{value:?}").replace('"', ""))
        }

        fn run(input: impl AsRef<[u8]>) -> Vec<String> {
            run_from(parser::Stream::new, input.as_ref())
        }
    };
}

fn jumble(random: &mut fastrand::Rng, pieces: &[&[u8]], most: usize) -> Vec<u8> {
    (0..random.usize(1..=most))
        .flat_map(|_| pieces[random.usize(..pieces.len())])
        .copied()
        .collect()
}

lalr_tests::on_every_layout!(console {
    define_run!(|error| format!("{:?}: {error}", error.span()));

    #[test]
    fn the_value_comes_on_the_byte_that_completes_it() {
        for end in [b'\r', b'\n', b';'] {
            let mut stream = parser::Stream::new();
            assert!(b"sweep 1..20".iter().all(|&byte| stream.feed(byte).is_none()));
            assert_eq!(stream.feed(end), Some(Ok("1 to 20".to_owned())));
        }
    }

    #[test]
    fn each_kind_of_line_end_is_one_line() {
        assert_eq!(run("led on\rled off\nled on\r\n\r\nled off\r\n"), ["on", "off", "on", "off"]);
    }

    #[test]
    fn spans_start_again_with_each_sentence() {
        assert_eq!(run("let a=1.5; let é = 2.25;"), ["a is 1.5 at 0..9", "é is 2.25 at 1..14"]);
    }

    #[test]
    fn the_lexer_goes_back_from_what_might_have_been_a_float() {
        assert_eq!(run("sweep 1..2;let x=1..2;"), ["1 to 2", "6..7: unexpected NUMBER, expected FLOAT"]);
    }

    #[test]
    fn a_keyword_can_be_a_name_but_not_the_start_of_one() {
        assert_eq!(
            run("let led=0.0;ledon;"),
            ["led is 0.0 at 0..11", "0..5: unexpected NAME, expected \"led\", \"let\", \"sweep\" or \"süß\""]
        );
    }

    #[test]
    fn an_error_is_reported_once_and_the_next_command_is_taken() {
        assert_eq!(run("led 5 ? led on\nled off\n"), ["4..5: unexpected NUMBER, expected \"on\" or \"off\"", "off"]);
        assert_eq!(run("sweep 99999..1 x;led on;"), ["6..11: number too large", "on"]);
        assert_eq!(run("sweep 2..1\nled on\n"), ["0..10: backwards", "on"]);
    }

    #[test]
    fn when_the_sync_token_is_the_fault_the_next_command_is_not_lost() {
        assert_eq!(run("led;led on;"), ["3..4: unexpected ';', expected \"on\" or \"off\"", "on"]);
        assert_eq!(run(";led on;")[1..], ["on"]);
        assert_eq!(run(b"led \xc3;led on;"), ["4..5: invalid UTF-8", "on"]);
    }

    #[test]
    fn a_terminator_is_not_skipped_within_a_sentence() {
        let error = "3..4: unexpected EOL, expected \"on\" or \"off\"";
        assert_eq!(run("led\r\nled off\r\n"), [error, "off"]);
        assert_eq!(show(parser::parse("led\non\n")), error);
        assert_eq!(show(parser::parse("\r\nled on\r\n")), "on");
    }

    #[test]
    fn text_that_is_no_token_is_named_by_a_whole_character() {
        assert_eq!(run("€;🦀;"), ["0..3: unexpected character '€'", "0..4: unexpected character '🦀'"]);
        for bad in [&b"\xff"[..], b"\x80", b"\xc0\x80", b"\xe0\x9f\xbf", b"\xed\xa0\x80", b"\xf4\x90\x80\x80", b"\xe2\x82"] {
            assert_eq!(run(bad), ["0..1: invalid UTF-8"]);
        }
    }

    #[test]
    fn a_token_may_fill_the_buffer_but_no_more() {
        assert_eq!(run("let abcdefgh=1.234567;"), ["abcdefgh is 1.234567 at 0..21"]);
        assert_eq!(run("sweep 00000001..2;"), ["1 to 2"]);
        for length in 9..40 {
            let name = "n".repeat(length);
            assert_eq!(run(format!("let {name};led on;")), ["4..13: token too long", "on"]);
            assert_eq!(run(format!("let {name}")), ["4..13: token too long"]);
        }
    }

    #[test]
    fn skipped_text_needs_no_room() {
        for length in (0..40).chain([66_000]) {
            let (blanks, words) = (" ".repeat(length), "é".repeat(length));
            let line = format!("let{blanks}{{{words}}}x=1.0{blanks};");
            assert_eq!(run(&line), [format!("x is 1.0 at 0..{}", 10 + 3 * length)]);
        }
    }

    #[test]
    fn a_long_skip_that_never_closes_is_an_error() {
        let error = r"28..29: unexpected character '\n' in skipped text";
        assert_eq!(run("led {on and on and on and on\nled off\n"), [error, "off"]);
        assert_eq!(run("{on and on and on and on"), ["0..24: unexpected end of input in skipped text"]);
    }

    #[test]
    fn finish_ends_the_sentence_that_has_begun() {
        assert_eq!(run("led on"), ["6..6: unexpected end of input, expected EOL or ';'"]);
        assert_eq!(run(" {}\n"), [""; 0]);
        let mut stream = parser::Stream::new();
        assert!(stream.feed_slice(&mut &b"?"[..]).unwrap().is_err());
        assert_eq!(stream.finish(), None);
        assert_eq!(stream.feed_slice(&mut &b"led on;"[..]), Some(Ok("on".to_owned())));
    }

    #[test]
    fn a_slice_is_taken_only_up_to_its_result() {
        let mut rest = &b"led on;led off;"[..];
        assert_eq!(parser::Stream::new().feed_slice(&mut rest), Some(Ok("on".to_owned())));
        assert_eq!(rest, b"led off;");
    }

    #[test]
    fn reset_forgets_and_resync_drops_through_the_sync_token() {
        let after = |before: &'static str, step: fn(&mut parser::Stream)| {
            move || {
                let mut stream = parser::Stream::new();
                stream.feed_slice(&mut before.as_bytes());
                step(&mut stream);
                stream
            }
        };
        for before in ["", "let ab", "?", "{a comment that goes on"] {
            assert_eq!(run_from(after(before, parser::Stream::reset), b"led on;led off;"), ["on", "off"]);
            assert_eq!(run_from(after(before, parser::Stream::resync), b"led on;led off;"), ["off"]);
        }
    }

    #[test]
    fn the_start_symbol_stays_until_another_is_chosen() {
        let replies = || {
            let mut stream = parser::Stream::new();
            stream.feed(b'l');
            stream.start_reply();
            stream
        };
        assert_eq!(run_from(replies, b"yes no 4 ?;yes no"), ["yes", "no Some(4)", "1..2: unexpected character '?'", "yes", "no None"]);
        let mut stream = replies();
        stream.start_line();
        assert_eq!(stream.feed_slice(&mut &b"led on;"[..]), Some(Ok("on".to_owned())));
    }

    #[test]
    fn it_lives_in_a_static_and_runs_on() {
        static STREAM: std::sync::Mutex<parser::Stream> = std::sync::Mutex::new(parser::Stream::new());
        let bytes = "süß;?;".bytes().cycle().take(8 * 70_000);
        let results = bytes.filter_map(|byte| STREAM.lock().unwrap().feed(byte));
        let (good, bad): (Vec<bool>, Vec<bool>) = results.map(|result| result.is_ok()).partition(|&is_ok| is_ok);
        assert_eq!((good.len(), bad.len()), (70_000, 70_000));
    }

    #[test]
    fn a_stream_agrees_with_a_slice_on_every_line() {
        let good: [&[&str]; 4] = [&["led", " ", "on"], &["sweep", "1", "..", "20"], &["let", " ", "é", "=", "1.5"], &["süß"]];
        let noise = [" ", "            ", "{ a long comment }", "1", ".", "=", "€", " x ", " 70000 ", " off ", "{ "];
        let (mut random, mut accepted) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..300 {
            let mut line = || {
                let mut words = random.choice(good).unwrap().to_vec();
                for _ in 0..random.usize(..3) {
                    words.insert(random.usize(..=words.len()), random.choice(noise).unwrap());
                }
                words.concat() + "\n"
            };
            let lines: Vec<String> = (0..5).map(|_| line()).collect();
            let expected: Vec<String> = lines.iter().map(|line| show(parser::parse(line))).collect();
            accepted += lines.iter().filter(|line| parser::parse(line).is_ok()).count();
            assert_eq!(run(lines.concat()), expected, "{lines:?}");
        }
        assert!((400..1100).contains(&accepted), "{accepted}");
    }

    #[test]
    fn after_any_noise_a_sync_token_brings_it_back() {
        let pieces: [&[u8]; 14] = [b"led", b"let", b" ", b"sweep", b"1", b".", b"{", b"}", b";", b"\r", b"\xc3", b"\xa9", b"\xf0\x9f", b"abcdefg"];
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..1000 {
            let input = [&jumble(&mut random, &pieces, 20)[..], b"?\nled off\n"].concat();
            assert_eq!(run(&input).last().unwrap(), "off", "{}", input.escape_ascii());
        }
    }
});

lalr_tests::on_every_layout!(frames {
    define_run!(|error| error.to_string());

    #[test]
    fn a_sync_token_that_begins_a_sentence_is_kept() {
        assert_eq!(run("4,5*$1,2*$3*"), ["unexpected NUMBER, expected TAG or '$'", "[1, 2]", "[3]"]);
        assert_eq!(run("$1,$2*"), ["unexpected '$', expected NUMBER", "[2]"]);
        assert_eq!(run("$1234567890$2*"), ["token too long", "[2]"]);
    }

    #[test]
    fn a_sync_token_that_is_no_terminator_is_skipped_anywhere() {
        assert_eq!(run("$1,\n2#\n"), ["[1, 2]"]);
        assert_eq!(parser::parse("$1,\n2#\n"), Ok(vec![1, 2]));
    }

    #[test]
    fn a_first_token_that_fails_is_not_found_again() {
        assert_eq!(run("$ab!$1*"), ["no tags", "[1]"]);
    }

    #[test]
    fn raw_bytes_can_count_the_next() {
        let records = || {
            let mut stream = parser::Stream::new();
            stream.start_record();
            stream
        };
        assert_eq!(run_from(records, b"#\x02$*#\x00#\x01\xff"), ["[2, 36, 42]", "[0]", "[1, 255]"]);
        let mut stream = records();
        assert_eq!(stream.feed_slice(&mut &b"#\x05ab"[..]), None);
        assert_eq!(stream.finish(), Some(parser::parse_record(b"#\x05ab")));
        assert_eq!(stream.finish(), None);
    }

    #[test]
    fn after_any_noise_the_next_sentence_is_taken() {
        let pieces: [&[u8]; 8] = [b"$", b"1", b"999", b",", b"*", b"abc", b"!", b"\xe2"];
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..1000 {
            let input = [&jumble(&mut random, &pieces, 12)[..], b"$7,8*"].concat();
            assert_eq!(run(&input).last().unwrap(), "[7, 8]", "{}", input.escape_ascii());
        }
    }
});

lalr_tests::on_every_layout!(recovery {
    #[test]
    fn a_stream_recovers_as_a_slice_does() {
        let pieces: [&[u8]; 9] = [b"ab;", b"a", b"b", b";", b"!", b"(", b")", b"       ", "€".as_bytes()];
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..1000 {
            let input = [b"a", &jumble(&mut random, &pieces, 10)[..]].concat();
            let (mut stream, mut log, mut expected) = (parser::Stream::new(), Vec::new(), Vec::new());
            let result = input.iter().find_map(|&byte| stream.feed(byte, &mut log));
            let result = result.or_else(|| stream.finish(&mut log));
            assert_eq!((result, log), (Some(parser::parse(&input, &mut expected)), expected));
        }
    }
});

lalr_tests::on_every_layout!(tally {
    define_run!(|error| error.to_string());

    #[test]
    fn the_last_bytes_can_hold_two_results() {
        assert_eq!(run("abcab"), ["3", "1", "2"]);
        assert_eq!(run("abababc"), ["1", "2", "1", "2", "3"]);
    }

    #[test]
    fn without_a_sync_token_only_the_token_at_fault_is_dropped() {
        assert_eq!(run("(abc(b?a"), ["syntax error", "2", "unexpected character '?'", "1"]);
    }

    #[test]
    fn simple_errors_decode_no_character() {
        assert_eq!(run(b"\xffb"), ["unexpected character '\u{fffd}'", "2"]);
    }

    #[test]
    fn simple_errors_blame_the_first_character_of_a_token_that_breaks_off() {
        assert_eq!(run("<b"), ["unexpected character '<'", "2"]);
        assert_eq!(parser::parse("<b").unwrap_err().span(), 0..1);
    }

    #[test]
    fn after_a_full_stack_it_is_as_new() {
        let results = run("(".repeat(200) + "?(b)");
        assert_eq!(results, ["the input nests too deeply", "unexpected character '?'", "2"]);
    }
});

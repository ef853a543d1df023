use fastrand::Rng;
use serde_json::Value;

use crate::{message, mutated, pick};

fn string(rng: &mut Rng) -> String {
    let pieces = r#"a b é 語 😀 / { ] , \" \\ \/ \b \f \n \r \t \u0000 \u00e9 \uFFFF \uD83D\ude00"#;
    let pieces: Vec<&str> = pieces.split(' ').chain([" ", "\x7f"]).collect();
    format!("\"{}\"", (0..rng.usize(..5)).map(|_| pick(rng, &pieces)).collect::<String>())
}

fn document(rng: &mut Rng, depth: usize) -> String {
    let blank = |rng: &mut Rng| pick(rng, &["", "", " ", "\r\n\t"]);
    let list = |rng: &mut Rng, item: &dyn Fn(&mut Rng) -> String| {
        (0..rng.usize(..4)).map(|_| item(rng)).collect::<Vec<_>>().join(",") + blank(rng)
    };
    let inner = |rng: &mut Rng| document(rng, depth - 1);
    let value = match rng.usize(..if depth == 0 { 3 } else { 7 }) {
        0 => pick(rng, &["null", "true", "false"]).to_owned(),
        1 => {
            let whole = pick(rng, &["0", "-0", "7", "-120", "18446744073709551616"]);
            [whole, pick(rng, &["", ".0", ".025"]), pick(rng, &["", "e3", "E-07", "e+0"])].concat()
        }
        2 => string(rng),
        3 | 4 => format!("[{}]", list(rng, &inner)),
        _ => format!("{{{}}}", list(rng, &|rng| string(rng) + blank(rng) + ":" + &inner(rng))),
    };
    [blank(rng), &value, blank(rng)].concat()
}

on_every_layout!(json {
    /// Fails, as a `Value` must, on half a surrogate pair and on a number beyond `f64`.
    fn tree(first: Event, rest: &mut std::vec::IntoIter<Event>) -> Option<Value> {
        let decoded = |text: Text| text.chars().collect::<Result<String, _>>().ok();
        Some(match first {
            Event::Null => Value::Null,
            Event::Bool(value) => value.into(),
            Event::Number(text) if text.parse::<f64>().unwrap().is_infinite() => return None,
            Event::Number(text) => Value::Number(text.parse().unwrap()),
            Event::String(text) => decoded(text)?.into(),
            Event::BeginArray => {
                let mut elements = Vec::new();
                while let Some(event) = rest.next().filter(|&event| event != Event::EndArray) {
                    elements.push(tree(event, rest)?);
                }
                elements.into()
            }
            Event::BeginObject => {
                let mut members = serde_json::Map::new();
                while let Some(event) = rest.next().filter(|&event| event != Event::EndObject) {
                    let Event::Name(name) = event else { panic!("{event:?} has no name") };
                    members.insert(decoded(name)?, tree(rest.next().unwrap(), rest)?);
                }
                members.into()
            }
            _ => panic!("{first:?} begins no value"),
        })
    }

    fn events(input: &[u8]) -> Result<Vec<Event<'_>>, Error> {
        let mut events = Vec::new();
        parse(input, &mut |event| events.push(event))?;
        Ok(events)
    }

    fn read(input: &[u8]) -> Option<Value> {
        let mut events = events(input).ok()?.into_iter();
        let value = tree(events.next().unwrap(), &mut events)?;
        assert_eq!(events.next(), None);
        Some(value)
    }

    #[test]
    fn agrees_with_serde_json_on_valid_and_mutated_documents() {
        let mut rng = Rng::with_seed(8259);
        let mut refused = 0;
        for _ in 0..1000 {
            let text = document(&mut rng, 4);
            assert_eq!(read(text.as_bytes()), Some(serde_json::from_str(&text).unwrap()), "{text}");
            for _ in 0..5 {
                let alphabet = b"\"\\,:[]{}01.eE+-udn \t\n\x00\x0c\x1f\x80\xc0\xed\xff";
                let text = mutated(&mut rng, text.as_bytes(), alphabet);
                let expected = serde_json::from_slice(&text).ok();
                refused += usize::from(expected.is_none());
                assert_eq!(read(&text), expected, "{}", text.escape_ascii());
            }
        }
        assert!((2000..4500).contains(&refused), "{refused}");
    }

    #[test]
    fn strings_borrow_from_the_input() {
        let input = r#""a\n\uD800""#;
        let [Event::String(text)] = events(input.as_bytes()).unwrap()[..] else { panic!() };
        assert!(std::ptr::eq(text.raw(), &input[1..10]));
        let characters = text.chars().map(|c| c.map_err(|error| error.unpaired_surrogate()));
        assert_eq!(characters.collect::<Vec<_>>(), [Ok('a'), Ok('\n'), Err(0xD800)]);
    }

    #[test]
    fn nests_64_levels() {
        let nested = |levels| r#"{"a":"#.repeat(levels) + r#"1,"b":2"# + &"}".repeat(levels);
        assert_eq!(message(events(nested(64).as_bytes())), "no error");
        assert_eq!(message(events(nested(1000).as_bytes())), "the input nests too deeply");
    }

    #[test]
    fn a_broken_token_is_blamed_where_serde_json_blames_it() {
        for (text, expected) in [
            (r#"["a\qb"]"#, "unexpected character 'q' in STRING"),
            ("{\"a\tb\": 1}", r"unexpected character '\t' in STRING"),
            ("[tru]", r#"unexpected character ']', expected STRING, NUMBER, "null", "true", "false", ']', '[' or '{'"#),
            ("[-x]", "unexpected character 'x' in NUMBER"),
            ("{name: 1}", "unexpected character 'n'"),
        ] {
            let theirs = serde_json::from_str::<Value>(text).unwrap_err();
            let ours = events(text.as_bytes()).unwrap_err();
            assert_eq!((ours.line_column(text), ours.to_string().as_str()), ((1, theirs.column()), expected));
        }
    }

    #[test]
    fn says_what_was_expected() {
        assert_eq!(message(events(br#"{"a":1,}"#)), "unexpected '}', expected STRING");
        assert_eq!(message(events(b"[01]")), "unexpected NUMBER, expected ']' or ','");
    }
});

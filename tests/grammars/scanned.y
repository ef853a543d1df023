/* `%scan` and `%external`, with blocks that misbehave as the text tells them to. */
%parse-param { log: &mut Vec<String> }
%error-type { &'static str }
%on-error { log.push(format!("{} at {:?}", $error, $error.span())); }
%token <&'input str> RAW /r#*"/ %scan { lalr_rt::scan::through_counted($rest, b"\"", (b'#', $bytes.len() - 2), b"") }
%token <&'input str> WORD /[a-z#"]+/
%token GREEDY /@/ %scan { Some(usize::MAX) }
%token <u8> COUNT /[0-9]/ { $bytes[0] - b'0' }
%skip / +/ /\/\*/ %scan { lalr_rt::scan::nested($rest, b"/*", b"*/") } { log.push($text.to_owned()); }
%external COUNT NOTHING {
    match $rest {
        [b'+', ..] => Some((super::Token::Count($rest.iter().take_while(|&&it| it == b'+').count() as u8), $rest.iter().take_while(|&&it| it == b'+').count())),
        [b'?', ..] if $accepts(NOTHING) && !$accepts(')') => Some((super::Token::Nothing, 0)),
        [b'>', ..] => Some((super::Token::Count(0), $rest.len() + 1)),
        [b'!', ..] => Err("bang")?,
        _ => None,
    }
}
%type <Vec<String>> all
%type <String> item

%%

all : %empty { Vec::new() } | all item { $1.push($2); $1 } | all error ';' ;

item
    : RAW { format!("raw {}", $1) } | WORD { $1.to_owned() } | COUNT { $1.to_string() }
    | GREEDY { "greedy".into() } | NOTHING { "nothing".into() } | '(' NOTHING? ')' { "group".into() }
    ;

// Rules with parameters, `%inline`, and `?` and `*` that are written out.
%include "../../../grammars/include/common.y"
%parse-param { log: &mut Vec<String> }
%parse-param { mut count: u32 }
%error-type { &'static str }
%pattern DIGIT /[0-9]/
%pattern DIGITS /{DIGIT}+/
%token <u32> NUM /{DIGITS}(_{DIGIT}{3})*/ { $text.replace('_', "").parse().map_err(|_| "too large")? }
%token <&'input str> NAME /[a-z]+/
%skip / +/
%inline sign first second nothing checked tagged
%type <String> all
%type <i64> sign
%type <u32> first second checked tagged next
%%
all : "LIST" brackets(comma(NUM))                      { format!("{:?}", $brackets) }
    | "MARKS" comma('!')                               { format!("{:?}", $comma) }
    | "MAP" braces(comma(pair(NAME, ':', NUM?)))       { format!("{:?}", $2) }
    | "ROWS" separated(NAME NUM+ | '=' NAME NUM+, ';') { format!("{:?}", $2) }
    | "SPANS" spanned(parens(NUM)) nothing spanned(nothing NAME NAME) { format!("{:?} {:?} {:?}", $2, @3, $4) }
    | "SCALE" scaled(NUM, { 10 }) twice(NUM, { |n: u32| n + 1 })      { format!("{} {}", $2, $3) }
    | "ORDER" first second                             { log.push("outer".to_owned()); format!("{} {}", $first, $second) }
    | "SIGN" sign NUM                                  { format!("{}", $sign * i64::from($NUM)) }
    | "CHECK" checked+                                 { format!("{:?}", $2) }
    | "MID" NUM sign NUM { log.push(format!("{} {}", $2, $4)); } tagged { format!("{} {}", $sign, $tagged) }
    | "RAW" sign NUM ':' %raw($NUM.checked_sub(1).ok_or("short")?) { log.push(format!("{:?}", $bytes)); } '.' { format!("{}", $sign) }
    | "OPTION" NUM? NUM NAME? NAME                     { format!("{:?} {} {:?} {} {:?}", $2, $3, $4, $5, @4) }
    | "STAR" NUM* ':'? NAME? NAME                      { format!("{:?} {:?}", $2, $4) }
    | "STAR" NUM+ '.'                                  { format!("{:?}", $2) }
    | "PATH" NUM ** '.' NAME '!'                       { format!("{:?} {}", $2, $3) }
    | "PATH" NAME '?'                                  { $2.to_owned() }
    | "PARTS" between('<', comma1(preceded('#', NUM)), '>') terminated(NAME, '!') { format!("{:?} {}", $2, $3) }
    | "COUNT" next next next                           { format!("{} {} {} {count}", $2, $3, $4) }
    ;
sign    : '+' { 1 } | '-' '-' { 1 } | '-' '>' { -1 } | %empty { 0 } ;
first   : NUM { log.push("first".to_owned()); $1 } ;
second  : '/' NUM { log.push("second".to_owned()); $2 } ;
nothing : %empty ;
checked : NUM { if $1 == 7 { return Ok(0); } $1.checked_sub(1).ok_or("zero")? } ;
tagged  : '#' NUM <u32>{ *$2 * 2 } '#' { $2 + $3 } ;
next    : '.' { count += 1; return Ok(count); } ;

scaled(X, factor) -> X : X { $X * $factor } ;
twice(X, step)    -> X : scaled(X, { $step(1) }) { $step($step($1)) } ;

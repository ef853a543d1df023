/* Tokens that can break off or outgrow the buffer, with recovery. All leaves a line in the log. */
%parse-param { log: &mut Vec<String> }
%on-error { log.push(format!("{:?}: {}", $error.span(), $error)); }
%token <String> STRING /"([^"\\\n]|\\["n])*"/ { $text.to_owned() }
%token NUMBER /[0-9]+/
%token LATIN /(?-u)<[^>\n]*>/
%skip / +/ /\/\*[^*]*\*\//
%token-buffer 8

%%

lines: %empty | lines line ;
line: "say" STRING ';'  { log.push($2); }
    | "set" NUMBER ';'  { log.push("set".into()); }
    | "süß" LATIN ';'   { log.push("latin".into()); }
    | error ';'         { log.push(format!("skipped {:?}", @1)); }
    ;

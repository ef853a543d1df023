/* `%if` and the actions of skips, which a stream can have too. */
%parse-param { log: &mut Vec<String> }
%error-type { &'static str }
%token SMALL /[0-9]+/ %if { $text.len() < 3 }
%token DIGIT /[0-9]/ %if { $bytes != b"9" }
%token <String> KNOWN /[a-z]+/ %if { $text.starts_with('k') } { $text.to_owned() }
%token NAME /[a-z]+/
%skip / +/
      /#[a-z]*/ %if { $text != "#pragma" } { log.push(format!("{} at {:?}", $text, @$)); }
      /!/ { Err("bang")? }
%token-buffer 12
%sync ';'
%type <String> line items item

%%

line : items ';' ;
items : %empty { String::new() } | items item { $1 + &$2 + " " } ;
item : SMALL { "small".into() } | DIGIT { "digit".into() } | KNOWN | NAME { "name".into() } | '#' { "hash".into() } ;

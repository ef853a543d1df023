/* Tokens that look at the byte after them. */
%token NAME /[a-z]+/
%token CALL /[a-z]+(?=\()/
%token NUMBER /[0-9]+/
%token NOT /(?i)not\b/
%token DOT /\.(?![0-9])/
%token FRACTION /\.[0-9]+/
%skip / +/
%whole "is not" NUMBER
%type <String> all
%type <&'static str> item

%%

all : %empty { String::new() } | all item { $1 + $2 + " " } ;

item
    : NAME { "name" } | NUMBER { "number" } | DOT { "dot" } | FRACTION { "fraction" } | "is not" { "is-not" }
    | '!' NOT { "not" }
    | '!' '(' CALL '(' { "call" }
    ;

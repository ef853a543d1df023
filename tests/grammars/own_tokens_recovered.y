// Tokens of a type from another crate, beside the built-in lexer.
%token-type { char }
%token 'x' => { 'x' | 'X' } ';' => { ';' }
%parse-param { errors: &mut Vec<String> }
%on-error { errors.push(format!("{} at {}", $error, $error.span().start)); }
%type <u8> all
%%
all : %empty { 0 } | all 'x' ';' { $1 + 1 } | all error ';' { yyerrok; $1 } ;

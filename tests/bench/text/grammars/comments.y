/* The lexer reads from each comment that is not closed to the end of input, and recovery goes on just after its start. */
%parse-param { errors: &mut usize }
%on-error { *errors += 1; }
%token NAME /[a-z]+/
%skip / +/
%skip /\/\*([^*]|\*+[^*\/])*\*+\//
%type <usize> all
%%
all : %empty { 0 } | all NAME ';' { $1 + 1 } | all error ';' { yyerrok; $1 } ;

/* Tokens from another lexer, for each method. */
%token <i32> NUM
%type <i32> sum term
%%
sum  : sum '+' term  { $1 + $3 }
     | term
     ;
term : NUM
     | '(' sum ')'   { $2 }
     ;

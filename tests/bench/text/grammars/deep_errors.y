/* Each error asks which tokens may come, with all earlier items still on the stack. */
%parse-param { errors: &mut usize }
%on-error { core::hint::black_box(&$error); *errors += 1; }
%stack heap
%token NAME /[a-z]+/
%type <usize> list item
%%
list : %empty { 0 } | item list { $1 + $2 } ;
item : NAME ';' { 1 } | error ';' { yyerrok; 0 } ;

/* A name such as `endless` makes the lexer ask whether "end" may come, which reduces the whole list. */
%parse-param { _errors: &mut usize }
%stack heap
%token NAME /[a-z]+/
%skip / +/
%type <usize> block names
%%
block : "begin" names "end" { $2 } ;
names : %empty { 0 } | NAME names { $2 + 1 } ;

%token <String> error
%%
s : 'a' | error { $1; } ;

%union { int i; }
%token A
%%
s: A { $<i>$ = 1; } A { f($<i>2); } typo;

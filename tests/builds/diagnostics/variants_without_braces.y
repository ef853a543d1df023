%token-type { Tok }
%token A => A
%%
s : A ;

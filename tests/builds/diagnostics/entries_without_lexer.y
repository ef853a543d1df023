%entries parse
%token WORD
%%
s : WORD ;

%token A /a(?=b)c/
%token B /a|b\b/
%token C /c(?![é])/
%token D /(?<!a)d/
%%
s : A B C D ;

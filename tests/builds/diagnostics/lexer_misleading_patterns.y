%token A /[:digit:]+/
%token B /(?-u)\xB5./
%token C /(?U)<.+>/
%token D /(?i)@\w/
%skip /\/\*.*\*\//
%%
s : A B C D ;

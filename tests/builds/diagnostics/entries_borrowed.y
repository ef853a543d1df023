%entries Stream
%token <&'input str> WORD /[a-z]+/
%%
s : WORD ;

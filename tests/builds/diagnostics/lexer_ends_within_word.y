%token NAME /[a-z]+/
%token NOT /(?i)not/
%skip / +/
%%
s : NAME "is" NAME | NAME "is not" NAME | NAME NOT NAME ;

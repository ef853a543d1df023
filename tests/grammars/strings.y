/* The inside of a string could match nearly all of any input. */
%token NAME /[a-z]+/
%token TEXT /[^"]+/
%immediate TEXT
%skip / +/
%%
s : (NAME '=' e ';')* ;
e : NAME | '"' TEXT? '"' ;

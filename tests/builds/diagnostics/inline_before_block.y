%inline sign
%type <bool> sign
%%
s : sign { *$sign = true; } 'x' ;
sign : '-' { true } | '+' { false } ;

%inline a b
%%
s : a ;
a : 'a' | '(' b ')' ;
b : a 'b' ;

%expect-rr 1
%start s
%%
a : b | 'x' ;
b : a ;
s : a ;

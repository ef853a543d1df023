%start s list
%%
s : list('a', 'b') list ;
list(X) : X | list(X) X ;
apply(list) : list('a') ;
list(X, Y) : X Y ;

%%
a : f('a',, 'b') ;
b : f('a' { 1 }) ;
c : f('a' ;
g(X, X) : X ;
f(X) : X ;

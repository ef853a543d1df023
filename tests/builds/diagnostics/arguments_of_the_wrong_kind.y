%%
s : f({ 1 }) g('a', 'b') g('c', s) h({ $1 }) ;
f(X) : X ;
g(X, P) : X %prec P { $3 } ;
h(value) : 'h' { $value } ;

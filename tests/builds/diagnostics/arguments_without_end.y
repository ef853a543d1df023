%%
s : deeper('a') ;
deeper(X) : X | '(' deeper(X?) ')' ;

%%
s : comma(expr) comma(expr) ';' ;
expr : 'x' ;
comma(X) : X ** ',' ;

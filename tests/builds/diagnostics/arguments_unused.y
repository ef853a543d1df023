%%
list(X) : X+ ;
s : 'a' ;

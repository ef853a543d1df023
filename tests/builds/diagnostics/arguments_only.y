%%
list(X) : X+ ;

%inline sign
%%
s : sign 'x' %expect 0 ;
sign : '-' | '+' ;

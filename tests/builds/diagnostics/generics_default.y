%generics { const N: usize = 4 }
%%
s : 'x' ;

%generics { 'a,
  Token }
%%
s : 'x' ;

%generics { 'a }
%generics { T, 'a: 'input }
%%
s : 'x' ;

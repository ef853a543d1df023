%inline 'a' itme
%%
s : 'a' item ;
item : 'i' ;

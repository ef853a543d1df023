%%
s : 'x'? 'x' | 'i' s | 'i' s 'e' s ;

%skip /\s+/
%%
line : 'a'+ '\n' ;

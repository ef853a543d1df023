%expect 1 %expect-rr 1
%%
list : item* end ;
item : %empty | 'a' ;
end : %empty ;

// `list` derives itself, but the conflicts are resolved so that no parser goes round.
%expect 2
%type <u8> list item
%%
list : %empty { 0 } | list item { $1 + $2 } ;
item : %empty { 100 } | 'x' { 1 } ;

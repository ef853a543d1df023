%generics { B: Builder<'a> }
%local { name: &'b str = "" }
%list-type { List<'c, _> }
%type <u8> n
%%
s : n* ';' n+ { drop(($1, $3)) } ;
n : 'x' { 0 } ;

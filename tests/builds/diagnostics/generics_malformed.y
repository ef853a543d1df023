%generics { 'a, B: Builder where B::Node: Copy }
%type <&'a B> s
%%
s : 'x' { todo!() } ;

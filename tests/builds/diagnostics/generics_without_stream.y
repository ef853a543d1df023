%generics { B: Builder<'input> }
%entries Stream
%%
s : 'x' ;

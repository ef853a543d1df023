/* Whether the sentence may end after an item depends on all that is on the stack. */
%stack heap
%type <usize> sentence list
%%
sentence : list '.' ;
list     : 'x' { 1 } | 'x' ',' list { $3 + 1 } ;

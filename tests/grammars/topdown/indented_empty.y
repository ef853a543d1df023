/* As indented.y, with an empty rule. */
%token INDENT X DEDENT Y
%type <core::ops::Range<usize>> b
%%
b    : INDENT X DEDENT { @$ } | Y tail { @$ } ;
tail : %empty | Y ;

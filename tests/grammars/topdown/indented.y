/* Tokens of the user's own, whose spans can be empty. */
%token INDENT X DEDENT
%type <core::ops::Range<usize>> b
%%
b : INDENT X DEDENT { @$ } ;

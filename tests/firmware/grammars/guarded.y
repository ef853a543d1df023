/* Those extensions of the lexer that a stream can have. */
%code { use crate::any; }
%token SMALL /[0-9]+/ %if { any::<fn(&[u8]) -> bool>()($bytes) }
%token NUMBER /[0-9]+/
%skip / +/ %if { any() } { any::<fn(&str)>()($text) }
%whole
%sync ';'
%%
line : (SMALL | NUMBER | "is not")* ';' ;

%token-type { Tok }
%token <u8> NUM => { Tok::Number(_) }
%token A => { Tok::A($$) } B => { Tok::B(@$) }
%%
s : NUM '+' A B | error ;

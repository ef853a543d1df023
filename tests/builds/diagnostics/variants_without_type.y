%token A => { Tok::A } B => { Tok::B }
%%
s : A B ;

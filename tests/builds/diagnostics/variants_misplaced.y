%token-type { Tok }
%token A => { Tok::A } A => { Tok::B }
%token B => { }
%token END 0 => { Tok::End }
%%
s : A B ;

%pattern DIGIT /[0-9]/
%pattern DIGIT /[0-7]/
%pattern NUMBER /{DIGTI}+/
%pattern OPEN /({DIGIT}/
%token A /{NUMBER}/
%%
s : A ;

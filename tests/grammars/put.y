/* A payload in the middle of a sentence, whose count can be negative. */
%token <i8> N /-?[0-9]/ { $text.parse().unwrap_or(0) }
%skip / +/
%%
s : "put" N ':' %raw($2) {} "done" | "süß" ;

%token A /a/ { } %if { true }
%%
s : A ;

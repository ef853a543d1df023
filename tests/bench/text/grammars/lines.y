/* Short sentences, one after another. */
%token NAME /[a-z]+/
%token NUMBER /[0-9]+/
%token EOL /[\r\n]/
%skip / +/
%terminator EOL
%type <usize> line
%%
line : "set" NAME NUMBER EOL { 1 } | "get" NAME EOL { 1 } ;

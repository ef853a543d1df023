%parse-param { call: for<'b> fn(&'b str) }
%token <&'a u8> A
%type <&'a u8> s
%%
s : A ;

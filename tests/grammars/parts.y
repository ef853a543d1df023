/* Two start symbols for one stream. */
%start head body
%type <char> head body
%%
head : 'h' { 'h' } ;
body : 'b' { 'b' } ;

%entries Stream parse_tokens complete parse
%define parse.error simple
%%
s : 'a' { $input.len(); } ;

/* The least that a stream can be: no sync token, no last token, and simple errors. */
%define parse.error simple
%type <u8> mark

%%

mark: 'a' { 1 } | 'b' { 2 } | "abc" { 3 } | "<>" { 0 } | '(' mark ')' { $2 } ;

// `error` has no value, whatever the file says.
%code { use std::str; }
%parse-param { names: &mut str::Chars<'_> }
%on-error {}
%token <String> error
%type <String> all
%%
all : %empty { String::new() } | all 'x' ';' { $1.extend(names.next()); $1 } | all error ';' { $1 + "?" } ;

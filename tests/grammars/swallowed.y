/* The inside of a string and the rest of a remark could match the statements after an error. */
%parse-param { log: &mut Vec<String> }
%on-error { log.push(format!("{:?}: {}", $error.span(), $error)); }
%token <String> NAME /[a-z]+/ { $text.to_owned() }
%token TEXT /[^"]+/
%token REMARK /[^!]+/
%immediate TEXT
%catch-all REMARK
%skip / +/
%%
all       : %empty | all statement ;
statement : NAME '=' e ';' { log.push($1); } | '!' REMARK '!' | error ';' ;
e         : NAME | '"' TEXT? '"' ;

/* A token whose action has an effect. `retried` goes on with the token that was refused. */
%parse-param { log: &mut Vec<String> }
%on-error { log.push("error".into()); }
%start request retried
%skip /\t/
%token PATH /[a-z]+/ { log.push($text.to_owned()); }
%%
request : verb PATH ;
verb    : "GET " { log.push("verb".into()); } | "GET " '+' ;
retried : "PUT " PATH ';' | "PUT " PATH error PATH ';' ;

/* Recovery with no %on-error, and each way for a parse to end at once. */
%error-type { &'static str }
%stack 8
%token BAD /[0-9]/ { Err("token")?; }
%%
all  : %empty | all item ';' | all error ';' ;
item : 'x' | BAD | 'r' { Err("rule")?; } | 'p' %raw(1) { Err("payload")?; } | '(' item ')' ;

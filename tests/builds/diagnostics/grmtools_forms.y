%token NAME
%%
Expr -> u8:
    'INT' "+" 'NAME' { f($span, $lexer, $1, $2) }
  | '+' { 0 }
  ;

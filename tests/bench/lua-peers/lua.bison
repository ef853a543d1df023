/* The rules of grammars/lua.y for Bison, written out and with no values. */
%define api.token.prefix {T_}
%define api.value.type {char}
%define api.pure full
%code {
    int flex_token(void);
    #define yylex(value) flex_token()
    #define yyerror(message)
}

%token NAME NUMBER QUOTED LONG
%token AND "and" BREAK "break" DO "do" ELSE "else" ELSEIF "elseif" END "end"
%token FALSE "false" FOR "for" FUNCTION "function" GOTO "goto" IF "if" IN "in"
%token LOCAL "local" NIL "nil" NOT "not" OR "or" REPEAT "repeat" RETURN "return"
%token THEN "then" TRUE "true" UNTIL "until" WHILE "while" LESS_EQUALS "<=" GREATER_EQUALS ">="
%token TILDE_EQUALS "~=" EQUALS_EQUALS "==" LESS_LESS "<<" GREATER_GREATER ">>" DOT_DOT ".." DOTS "..."
%token SLASH_SLASH "//" COLON_COLON "::"

/* A '(' after a call or a value goes on with it, and begins no statement. */
%precedence ENDED
%precedence '('
%left "or"
%left "and"
%left '<' '>' "<=" ">=" "~=" "=="
%left '|'
%left '~'
%left '&'
%left "<<" ">>"
%right ".."
%left '+' '-'
%left '*' '/' "//" '%'
%precedence UNARY
%right '^'

%%

block
    : statements
    | statements last
    | statements last ';'
    ;

statements
    : %empty
    | statements ';'
    | statements statement
    ;

last
    : "return"
    | "return" expressions
    ;

statement
    : variables '=' expressions
    | call %prec ENDED
    | "::" NAME "::"
    | "break"
    | "goto" NAME
    | "do" block "end"
    | "while" expression "do" block "end"
    | "repeat" block "until" expression
    | branches "end"
    | branches "else" block "end"
    | "for" NAME '=' bounds "do" block "end"
    | "for" names "in" expressions "do" block "end"
    | "function" path body
    | "function" path ':' NAME body
    | "local" "function" NAME body
    | "local" locals
    | "local" locals '=' expressions
    ;

branches
    : "if" expression "then" block
    | branches "elseif" expression "then" block
    ;

bounds
    : expression ',' expression
    | expression ',' expression ',' expression
    ;

local
    : NAME
    | NAME '<' NAME '>'
    ;

body
    : '(' ')' block "end"
    | '(' "..." ')' block "end"
    | '(' names ')' block "end"
    | '(' names ',' "..." ')' block "end"
    ;

expression
    : "nil"
    | "false"
    | "true"
    | NUMBER
    | "..."
    | "function" body
    | string
    | table
    | value %prec ENDED
    | call %prec ENDED
    | expression "or" expression
    | expression "and" expression
    | expression '<' expression
    | expression '>' expression
    | expression "<=" expression
    | expression ">=" expression
    | expression "~=" expression
    | expression "==" expression
    | expression '|' expression
    | expression '~' expression
    | expression '&' expression
    | expression "<<" expression
    | expression ">>" expression
    | expression ".." expression
    | expression '+' expression
    | expression '-' expression
    | expression '*' expression
    | expression '/' expression
    | expression "//" expression
    | expression '%' expression
    | expression '^' expression
    | "not" expression %prec UNARY
    | '#' expression %prec UNARY
    | '-' expression %prec UNARY
    | '~' expression %prec UNARY
    ;

value
    : variable
    | '(' expression ')'
    ;

variable
    : NAME
    | value '[' expression ']'
    | call '[' expression ']'
    | value '.' NAME
    | call '.' NAME
    ;

call
    : value arguments
    | call arguments
    | value ':' NAME arguments
    | call ':' NAME arguments
    ;

arguments
    : '(' ')'
    | '(' expressions ')'
    | table
    | string
    ;

string
    : QUOTED
    | LONG
    ;

table
    : '{' '}'
    | '{' fields '}'
    | '{' fields separator '}'
    ;

field
    : '[' expression ']' '=' expression
    | NAME '=' expression
    | expression
    ;

separator
    : ','
    | ';'
    ;

fields      : field | fields separator field ;
expressions : expression | expressions ',' expression ;
variables   : variable | variables ',' variable ;
locals      : local | locals ',' local ;
names       : NAME | names ',' NAME ;
path        : NAME | path '.' NAME ;

/* Lua 5.4 with no values. Bison gets this file from the first `%precedence` on. */
%stack 200
%reserved

%token NAME /[A-Za-z_][A-Za-z0-9_]*/
%token NUMBER /([0-9]+\.?[0-9]*|\.[0-9]+)([Ee][+-]?[0-9]+)?|0[Xx]([0-9A-Fa-f]+\.?[0-9A-Fa-f]*|\.[0-9A-Fa-f]+)([Pp][+-]?[0-9]+)?/
%token QUOTED /(?s-u)"([^"\\\n]|\\z\s*|\\.)*"|'([^'\\\n]|\\z\s*|\\.)*'/
/* Long brackets, of levels 0 to 2. */
%token LONG /(?-u)\[\[([^\]]|\][^\]])*\]\]|\[=\[([^\]]|\]+([^\]=]|=[^\]]))*\]+=\]|\[==\[([^\]]|\](=?\])*([^\]=]|=[^\]=]|==[^\]]))*\](=?\])*==\]/
%skip /\s+/
%skip /(?-u)--([^\[\n][^\n]*|\[=*([^\[=\n][^\n]*)?)?/
%skip /(?-u)--(\[\[([^\]]|\][^\]])*\]\]|\[=\[([^\]]|\]+([^\]=]|=[^\]]))*\]+=\]|\[==\[([^\]]|\](=?\])*([^\]=]|=[^\]=]|==[^\]]))*\](=?\])*==\])/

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

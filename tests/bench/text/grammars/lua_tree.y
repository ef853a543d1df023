/* The grammar of lua.y, building a tree. */
%code {
    use lalr_bench_common::tree::{ExpressionKind as E, StatementKind as S, *};
}
%stack 200
%reserved

%token <&'input [u8]> NAME /[A-Za-z_][A-Za-z0-9_]*/
%token <&'input [u8]> NUMBER /([0-9]+\.?[0-9]*|\.[0-9]+)([Ee][+-]?[0-9]+)?|0[Xx]([0-9A-Fa-f]+\.?[0-9A-Fa-f]*|\.[0-9A-Fa-f]+)([Pp][+-]?[0-9]+)?/
%token <&'input [u8]> QUOTED /(?s-u)"([^"\\\n]|\\z\s*|\\.)*"|'([^'\\\n]|\\z\s*|\\.)*'/
/* Long brackets, of levels 0 to 2. */
%token <&'input [u8]> LONG /(?-u)\[\[([^\]]|\][^\]])*\]\]|\[=\[([^\]]|\]+([^\]=]|=[^\]]))*\]+=\]|\[==\[([^\]]|\](=?\])*([^\]=]|=[^\]=]|==[^\]]))*\](=?\])*==\]/
%skip /\s+/
%skip /(?-u)--([^\[\n][^\n]*|\[=*([^\[=\n][^\n]*)?)?/
%skip /(?-u)--(\[\[([^\]]|\][^\]])*\]\]|\[=\[([^\]]|\]+([^\]=]|=[^\]]))*\]+=\]|\[==\[([^\]]|\](=?\])*([^\]=]|=[^\]=]|==[^\]]))*\](=?\])*==\])/

%type <Block<'input>> block statements
%type <Statement<'input>> statement last
%type <Expression<'input>> expression value variable call string table
%type <Vec<Expression<'input>>> expressions variables arguments
%type <Vec<(Expression<'input>, Block<'input>)>> branches
%type <Box<Bounds<'input>>> bounds
%type <Box<Function<'input>>> body
%type <Name<'input>> name
%type <Vec<Name<'input>>> names path
%type <(Name<'input>, Option<Name<'input>>)> local
%type <Vec<(Name<'input>, Option<Name<'input>>)>> locals
%type <Field<'input>> field
%type <Vec<Field<'input>>> fields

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
    | statements last      { pushed($1, $2) }
    | statements last ';'  { pushed($1, $2) }
    ;

statements
    : %empty                { Vec::new() }
    | statements ';'
    | statements statement  { pushed($1, $2) }
    ;

last
    : "return"              { S::Return(Vec::new()).at(@$) }
    | "return" expressions  { S::Return($2).at(@$) }
    ;

statement
    : variables '=' expressions                      { S::Assign($1, $3).at(@$) }
    | call %prec ENDED                               { S::Call($1).at(@$) }
    | "::" name "::"                                 { S::Label($2).at(@$) }
    | "break"                                        { S::Break.at(@$) }
    | "goto" name                                    { S::Goto($2).at(@$) }
    | "do" block "end"                               { S::Do($2).at(@$) }
    | "while" expression "do" block "end"            { S::While($2, $4).at(@$) }
    | "repeat" block "until" expression              { S::Repeat($2, $4).at(@$) }
    | branches "end"                                 { S::If($1, None).at(@$) }
    | branches "else" block "end"                    { S::If($1, Some($3)).at(@$) }
    | "for" name '=' bounds "do" block "end"         { S::For($2, $4, $6).at(@$) }
    | "for" names "in" expressions "do" block "end"  { S::ForIn($2, $4, $6).at(@$) }
    | "function" path body                           { S::Function($2, None, $3).at(@$) }
    | "function" path ':' name body                  { S::Function($2, Some($4), $5).at(@$) }
    | "local" "function" name body                   { S::LocalFunction($3, $4).at(@$) }
    | "local" locals                                 { S::Local($2, Vec::new()).at(@$) }
    | "local" locals '=' expressions                 { S::Local($2, $4).at(@$) }
    ;

branches
    : "if" expression "then" block               { vec![($2, $4)] }
    | branches "elseif" expression "then" block  { pushed($1, ($3, $5)) }
    ;

bounds
    : expression ',' expression                 { Box::new(Bounds { first: $1, last: $3, step: None }) }
    | expression ',' expression ',' expression  { Box::new(Bounds { first: $1, last: $3, step: Some($5) }) }
    ;

local
    : name               { ($1, None) }
    | name '<' name '>'  { ($1, Some($3)) }
    ;

body
    : '(' ')' block "end"                  { function(Vec::new(), false, $3) }
    | '(' "..." ')' block "end"            { function(Vec::new(), true, $4) }
    | '(' names ')' block "end"            { function($2, false, $4) }
    | '(' names ',' "..." ')' block "end"  { function($2, true, $6) }
    ;

expression
    : "nil"                         { E::Nil.at(@$) }
    | "false"                       { E::Boolean(false).at(@$) }
    | "true"                        { E::Boolean(true).at(@$) }
    | NUMBER                        { E::Number($1).at(@$) }
    | "..."                         { E::Dots.at(@$) }
    | "function" body               { E::Function($2).at(@$) }
    | string
    | table
    | value %prec ENDED
    | call %prec ENDED
    | expression "or" expression    { binary($1, Operator::Or, $3) }
    | expression "and" expression   { binary($1, Operator::And, $3) }
    | expression '<' expression     { binary($1, Operator::Less, $3) }
    | expression '>' expression     { binary($1, Operator::Greater, $3) }
    | expression "<=" expression    { binary($1, Operator::LessOrEqual, $3) }
    | expression ">=" expression    { binary($1, Operator::GreaterOrEqual, $3) }
    | expression "~=" expression    { binary($1, Operator::NotEqual, $3) }
    | expression "==" expression    { binary($1, Operator::Equal, $3) }
    | expression '|' expression     { binary($1, Operator::BitOr, $3) }
    | expression '~' expression     { binary($1, Operator::BitXor, $3) }
    | expression '&' expression     { binary($1, Operator::BitAnd, $3) }
    | expression "<<" expression    { binary($1, Operator::ShiftLeft, $3) }
    | expression ">>" expression    { binary($1, Operator::ShiftRight, $3) }
    | expression ".." expression    { binary($1, Operator::Concatenate, $3) }
    | expression '+' expression     { binary($1, Operator::Add, $3) }
    | expression '-' expression     { binary($1, Operator::Subtract, $3) }
    | expression '*' expression     { binary($1, Operator::Multiply, $3) }
    | expression '/' expression     { binary($1, Operator::Divide, $3) }
    | expression "//" expression    { binary($1, Operator::FloorDivide, $3) }
    | expression '%' expression     { binary($1, Operator::Modulo, $3) }
    | expression '^' expression     { binary($1, Operator::Power, $3) }
    | "not" expression %prec UNARY  { E::Unary(Operator::Not, Box::new($2)).at(@$) }
    | '#' expression %prec UNARY    { E::Unary(Operator::Length, Box::new($2)).at(@$) }
    | '-' expression %prec UNARY    { E::Unary(Operator::Negate, Box::new($2)).at(@$) }
    | '~' expression %prec UNARY    { E::Unary(Operator::BitNot, Box::new($2)).at(@$) }
    ;

value
    : variable
    | '(' expression ')'  { E::Parenthesised(Box::new($2)).at(@$) }
    ;

variable
    : NAME                      { E::Name($1).at(@$) }
    | value '[' expression ']'  { E::Index(Box::new($1), Box::new($3)).at(@$) }
    | call '[' expression ']'   { E::Index(Box::new($1), Box::new($3)).at(@$) }
    | value '.' name            { E::Member(Box::new($1), $3).at(@$) }
    | call '.' name             { E::Member(Box::new($1), $3).at(@$) }
    ;

call
    : value arguments           { E::Call(Box::new($1), $2).at(@$) }
    | call arguments            { E::Call(Box::new($1), $2).at(@$) }
    | value ':' name arguments  { E::MethodCall(Box::new($1), $3, $4).at(@$) }
    | call ':' name arguments   { E::MethodCall(Box::new($1), $3, $4).at(@$) }
    ;

arguments
    : '(' ')'              { Vec::new() }
    | '(' expressions ')'  { $2 }
    | table                { vec![$1] }
    | string               { vec![$1] }
    ;

string
    : QUOTED  { E::String($1).at(@$) }
    | LONG    { E::String($1).at(@$) }
    ;

table
    : '{' '}'                   { E::Table(Vec::new()).at(@$) }
    | '{' fields '}'            { E::Table($2).at(@$) }
    | '{' fields separator '}'  { E::Table($2).at(@$) }
    ;

field
    : '[' expression ']' '=' expression  { Field::Keyed($2, $5) }
    | name '=' expression                { Field::Named($1, $3) }
    | expression                         { Field::Positional($1) }
    ;

separator
    : ','
    | ';'
    ;

name
    : NAME  { Name { text: $1, span: @$ } }
    ;

fields      : field { vec![$1] } | fields separator field { pushed($1, $3) } ;
expressions : expression { vec![$1] } | expressions ',' expression { pushed($1, $3) } ;
variables   : variable { vec![$1] } | variables ',' variable { pushed($1, $3) } ;
locals      : local { vec![$1] } | locals ',' local { pushed($1, $3) } ;
names       : name { vec![$1] } | names ',' name { pushed($1, $3) } ;
path        : name { vec![$1] } | path '.' name { pushed($1, $3) } ;

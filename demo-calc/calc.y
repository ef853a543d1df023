/* One line of the calculator. */
%code {
    use crate::arithmetic::{divide, gcd, power, remainder, square_root};
    use crate::variables::Variables;
    use crate::Fault::{self, Overflow, UnknownVariable};
    use lalr_rt::number;
}
%error-type { Fault }
%parse-param { variables: &Variables }
%stack 32

%token <i64> NUMBER "a number" /[0-9]+|0x[0-9a-fA-F]+/ {
    $bytes.strip_prefix(b"0x").map_or_else(|| number::decimal($bytes), number::hex).ok_or(Overflow)?
}
%token <&'input [u8]> NAME "a name" /[a-zA-Z_][a-zA-Z0-9_]*/
%skip /[ \t]+/

/* The caller assigns, once the whole line has proved good. */
%type <(Option<(&'input [u8], core::ops::Range<usize>)>, i64)> line
%type <i64> expr

%left '+' '-'
%left '*' '/' '%'
%precedence SIGN
%right '^'

%%

line
    : expr           { (None, $1) }
    | NAME '=' expr  { (Some(($1, @1)), $3) }
    ;

expr
    : NUMBER
    | NAME                         { variables.get($1).ok_or(UnknownVariable)? }
    | '(' expr ')'                 { $2 }
    | '-' expr %prec SIGN          { $2.checked_neg().ok_or(Overflow)? }
    | expr '+' expr                { $1.checked_add($3).ok_or(Overflow)? }
    | expr '-' expr                { $1.checked_sub($3).ok_or(Overflow)? }
    | expr '*' expr                { $1.checked_mul($3).ok_or(Overflow)? }
    | expr '/' expr                { divide($1, $3)? }
    | expr '%' expr                { remainder($1, $3)? }
    | expr '^' expr                { power($1, $3)? }
    | "abs" '(' expr ')'           { $3.checked_abs().ok_or(Overflow)? }
    | "sqrt" '(' expr ')'          { square_root($3)? }
    | "min" '(' expr ',' expr ')'  { $3.min($5) }
    | "max" '(' expr ',' expr ')'  { $3.max($5) }
    | "gcd" '(' expr ',' expr ')'  { gcd($3, $5)? }
    ;

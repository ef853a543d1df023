/* A small language and its interpreter: assignments and `print` over 32-bit integers.
   It needs no precedence, so `lalr`, `ll1` and `descent` all take it. */

%{
use lalr_rt::number;

/// The values of the variables `a` to `z`.
#[derive(Clone, Debug, Default)]
pub struct Variables([Option<i32>; 26]);

impl Variables {
    fn get(&self, letter: u8) -> Option<i32> {
        *self.0.get(usize::from(letter))?
    }

    fn set(&mut self, letter: u8, value: i32) {
        if let Some(cell) = self.0.get_mut(usize::from(letter)) {
            *cell = Some(value);
        }
    }
}
%}

%error-type { &'static str }
%parse-param { variables: &mut Variables }
%parse-param { output: &mut dyn FnMut(i32) }
%stack 64

%token <u8> VARIABLE /[a-z]/ { $bytes.first().map_or(0, |letter| letter.wrapping_sub(b'a')) }
%token <i32> NUMBER /[0-9]+/ { number::decimal($bytes).ok_or("number too large")? }
%skip /[ \t\r\n]+/
%reserved

%type <i32> expression term factor

%%

program
    : "begin" statement ++ ';' "end"
    ;

statement
    : VARIABLE ("←" | "<-") expression  { variables.set($VARIABLE, $expression); }
    | "print" expression                { output($expression); }
    ;

/* A sign belongs to the first term alone. */
expression
    : term
    | '+' term             { $2 }
    | '-' term             { $2.checked_neg().ok_or("overflow")? }
    | expression '+' term  { $1.checked_add($3).ok_or("overflow")? }
    | expression '-' term  { $1.checked_sub($3).ok_or("overflow")? }
    ;

term
    : factor
    | term '*' factor  { $1.checked_mul($3).ok_or("overflow")? }
    | term '/' factor  { $1.checked_div($3).ok_or(if $3 == 0 { "division by zero" } else { "overflow" })? }
    ;

factor
    : VARIABLE            { variables.get($1).ok_or("this variable has no value")? }
    | NUMBER
    | '(' expression ')'  { $2 }
    ;

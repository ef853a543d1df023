// The user's own enum, which has the name of the one that is otherwise generated.
%code { use crate::Token; }
%token-type { Token<'input> }
%token LET "let" => { Token::Word("let") }
%token <&'input str> NAME => { Token::Word($$) }
%token <String> TEXT => {
    Token::Text($$) // The first of two.
    | Token::Quoted { text: $$, .. }
}
%token <Token<'input>> SIGN => { $$ @ (Token::Mark('+') | Token::Mark('-')) }
%token '=' => { Token::Mark('=') } ';' => { Token::Mark(mark) if mark == ';' }
%type <String> binding
%%
binding : "let" NAME '=' SIGN? TEXT ';' { format!("{} {:?} {} {:?}", $2, $4, $5, @5) } ;

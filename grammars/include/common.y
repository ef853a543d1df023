// The usual lists, brackets and spans. Copy this file beside your grammar, and write
// `%include "common.y"`. What you do not use of it costs nothing.
//
// The lists are `Vec`s. With a `%list-type`, write that type in their place.

%inline between parens brackets braces preceded terminated pair spanned

%%

// Items with a separator between them, and perhaps after the last.
separated(X, S)  -> Vec<X> : %empty { Vec::new() } | separated1(X, S) ;
separated1(X, S) -> Vec<X> : X ++ S S? ;
comma(X)         -> Vec<X> : separated(X, ',') ;
comma1(X)        -> Vec<X> : separated1(X, ',') ;

// The value of one part, without what is around it.
between(L, X, R) -> X : L X R { $X } ;
parens(X)        -> X : '(' X ')' { $X } ;
brackets(X)      -> X : '[' X ']' { $X } ;
braces(X)        -> X : '{' X '}' { $X } ;
preceded(L, X)   -> X : L X { $X } ;
terminated(X, R) -> X : X R ;

pair(K, S, V) -> (K, V) : K S V { ($K, $V) } ;

spanned(X) -> (X, ::core::ops::Range<usize>) : X { ($X, @X) } ;

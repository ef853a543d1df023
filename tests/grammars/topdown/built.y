// A builder's types as values and as the error. Its trait has the name of a generated type.
%code { use crate::{Builder as Parser, Step}; }
%generics { B: Parser<'names, L> + ?Sized, 'names, L: From<u8> }
%generics { const MOST: usize, S: Step, }
%parse-param { builder: &mut B } { name: &'names str }
%error-type { B::Error }
%local { next: u8 = S::STEP }
%token <B::Node> LEAF /[0-9]/ { builder.leaf(L::from($bytes[0] - b'0'))? }
%type <B::Node> tree
%type <(B::Node, [u8; MOST])> all
%%
all  : tree ';' { ($1, [*next; MOST]) } ;
tree : LEAF | '(' tree tree ')' { *next += S::STEP; builder.pair(name, $2, $3) } ;

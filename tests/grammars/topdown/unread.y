// Lists that are read in one place and not in another, and a type with operators in it.
%list-type { heapless::Vec<_, { 1 << 1 }> }
%token <u8> N /[0-9]/ { $bytes[0] - b'0' }
%type <usize> s
%type <[u8; 1 << 2]> four
%type <u8> doubled
%inline doubled
%%
s : "keep" N* { $2.len() }
  | "drop" N* { 0 }
  | "rows" (N* ';')+ { 0 }
  | "both" N* '!' { $2.len() }
  | "both" N* '?' { 0 }
  | "sum" doubled* { $2.iter().map(|&n| usize::from(n)).sum() }
  | "skip" doubled* { 0 }
  | "four" four { $2.len() }
  ;
doubled : N { 2 * $1 } ;
four : N { [$1; 4] } ;

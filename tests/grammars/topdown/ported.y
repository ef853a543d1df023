// As grmtools has it: only the generics that a type uses count.
%parse-generics 'ast, Unused: Default
%parse-param names: &'ast [String]
%token <usize> DIGIT /[0-9]/ { usize::from($bytes[0] - b'0') }
%%
Name -> &'ast str: DIGIT { &names[$1] } ;

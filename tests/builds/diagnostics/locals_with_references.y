%local { all: usize = $input.len() }
%list-new { vec![$1] }
%%
s : 'x' ;

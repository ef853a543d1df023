%token A %scan { Some(0) }
%token B /b/ %if { $rest.is_empty() }
%external C { $accepts(D); $text; None }
%%
s : A B C ;

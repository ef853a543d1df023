%token A /a/ %scan { Some(0) }
%entries Stream complete
%%
s : A ;

%token A <u8>
%type s 0
%start <u8> s
%verbose A
%define lr.type ielr
%define lr.type lalr
%define parse.error simple 3
%actiontype u8
%actiontype u16
%token B _("b"
%token '\u41'
#linear
%%
s : %empty %empty ;
t : ( %empty A ) ;
u : ( A[first] A ) ;
v : %? A ;

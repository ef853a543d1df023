%token <u8> A /a/ { 1 }
%define layout fast
%define lr.keep-unreachable-state
%parse-param { (a, b): (u8, u8) }
%initial-action { reset(); }
%code inner { use core::fmt; }
%%
s : A , A <u8>{ 2 } ;

/* A comment can outgrow the buffer, and simple errors do not look for where it broke off. */
%define parse.error simple
%token NAME /[a-z]+/
%skip /\/\*[^*]*\*\//
%%
s : NAME ';' ;

// Items with the names of primitives and of generated variables, and parameters of every kind.
%code {
    #![allow(dead_code, non_camel_case_types, non_upper_case_globals)]
    #[derive(Clone, Copy, Debug, PartialEq)]
    pub struct u8(pub i8);
    pub struct str;
    pub type Log<'a> = &'a mut Vec<i8>;

    macro_rules! constants {
        ($($name:ident)*) => { $(const $name: i8 = 1;)* };
    }
    constants!(byte bytes input out place span state terminal token tokens value);
}
%generics { F: Fn(i8) -> i8 + Copy }
%parse-param { mut first: u8 } { log: Log<'_> } { change: F } { unused: String }
%token <u8> ONE /1/ { u8(value) }
%type <u8> sum one
%inline one
%%
sum : one one { log.push(change($1.0 + $2.0)); first } ;
one : ONE { first.0 += 1; log.push(change(first.0)); $1 } ;

// Values that live in an arena and borrow the text, and lists that need the arena to begin.
%code {
    #![allow(dead_code)]
    use bumpalo::{Bump, collections};

    #[derive(Debug)]
    pub enum Tree<'arena, 'input> {
        Name(&'input str),
        List(&'arena [Tree<'arena, 'input>]),
    }
}
%generics { 'arena }
%parse-param { arena: &'arena Bump } { room: Option<usize> }
%error-type { &'static str }
%local { lists: usize = 0 }
%list-type { collections::Vec<'arena, _> }
%list-new { *lists += 1; collections::Vec::with_capacity_in(room.ok_or("no room")?, arena) }
%token <&'input str> NAME /[a-z]+/
%skip / +/
%type <(&'arena Tree<'arena, 'input>, usize)> all
%type <Tree<'arena, 'input>> tree name
%inline name
%%
all  : tree { (arena.alloc($1), *lists) } ;
tree : NAME { Tree::Name($1) }
     | '(' tree* ')' { Tree::List($2.into_bump_slice()) }
     | '[' name ** ',' ']' { Tree::List($2.into_bump_slice()) }
     // Written out with and without the list.
     | '<' NAME* NAME '>' { $2.push($3); Tree::List(arena.alloc_slice_fill_iter($2.into_iter().map(Tree::Name))) }
     | '<' NAME '!' { Tree::Name($2) }
     ;
name : NAME { Tree::Name(room.map_or("", |_| $1)) } ;

%token NUMBER <u8 LATE
%%
sum : NUMBR '+' term | LATE inside ;
term : ( inside ;

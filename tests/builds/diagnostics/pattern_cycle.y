%pattern LIST /\({ITEM}*\)/
%pattern ITEM /x|{LIST}/
%pattern ANY /x*/
%token A /{LIST}/
%token B /{ANY}/
%token C /{ANY}{2,1}/
%%
s : A B C ;

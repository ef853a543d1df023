%token EOL /[\r\n]/
%token TEXT /[^\r\n]+/
%catch-all TEXT
%%
line : "RING" EOL | TEXT EOL ;

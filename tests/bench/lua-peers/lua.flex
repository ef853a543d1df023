/* The tokens of ../text/grammars/lua.y, for Flex. */
%option 8bit noyywrap nounput noinput never-interactive nodefault
%{
#include "lua_bison.h"
#define YY_DECL int flex_token(void)
%}

HEX     [0-9A-Fa-f]
LEVEL0  \[\[([^\]]|\][^\]])*\]\]
LEVEL1  \[=\[([^\]]|\]+([^\]=]|=[^\]]))*\]+=\]
LEVEL2  \[==\[([^\]]|\](=?\])*([^\]=]|=[^\]=]|==[^\]]))*\](=?\])*==\]
LONG    {LEVEL0}|{LEVEL1}|{LEVEL2}
ESCAPE  \\z[[:space:]]*|\\(.|\n)

%%

"and"       return T_AND;
"break"     return T_BREAK;
"do"        return T_DO;
"else"      return T_ELSE;
"elseif"    return T_ELSEIF;
"end"       return T_END;
"false"     return T_FALSE;
"for"       return T_FOR;
"function"  return T_FUNCTION;
"goto"      return T_GOTO;
"if"        return T_IF;
"in"        return T_IN;
"local"     return T_LOCAL;
"nil"       return T_NIL;
"not"       return T_NOT;
"or"        return T_OR;
"repeat"    return T_REPEAT;
"return"    return T_RETURN;
"then"      return T_THEN;
"true"      return T_TRUE;
"until"     return T_UNTIL;
"while"     return T_WHILE;
"<="        return T_LESS_EQUALS;
">="        return T_GREATER_EQUALS;
"~="        return T_TILDE_EQUALS;
"=="        return T_EQUALS_EQUALS;
"<<"        return T_LESS_LESS;
">>"        return T_GREATER_GREATER;
".."        return T_DOT_DOT;
"..."       return T_DOTS;
"//"        return T_SLASH_SLASH;
"::"        return T_COLON_COLON;

[-+*/%^#&~|<>=(){}\[\];:,.]                              return yytext[0];
[A-Za-z_][A-Za-z0-9_]*                                   return T_NAME;
([0-9]+\.?[0-9]*|\.[0-9]+)([Ee][+-]?[0-9]+)?             return T_NUMBER;
0[Xx]({HEX}+\.?{HEX}*|\.{HEX}+)([Pp][+-]?[0-9]+)?        return T_NUMBER;
\"([^"\\\n]|{ESCAPE})*\"|'([^'\\\n]|{ESCAPE})*'          return T_QUOTED;
{LONG}                                                   return T_LONG;
[[:space:]]+                                             ;
--([^\[\n][^\n]*|\[=*([^\[=\n][^\n]*)?)?                 ;
--{LONG}                                                 ;
.                                                        return T_YYUNDEF;

%%

/* Scans in place, so the text must end with two zero bytes. */
int flex_bison_accepts(char *text, size_t size) {
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, size);
    int status = yyparse();
    yy_delete_buffer(buffer);
    return status == 0;
}

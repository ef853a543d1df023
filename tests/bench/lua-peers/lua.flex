/* The tokens of grammars/lua.y, for Flex. */
%option 8bit noyywrap nounput noinput never-interactive nodefault
%{
#include "lua_bison.h"
#define YY_DECL int flex_token(void)

/* The length of the long bracket that is open, and whether it began a comment. */
static int bracket, is_comment;
%}

HEX     [0-9A-Fa-f]
NUMBER  ([0-9]+\.?[0-9]*|\.[0-9]+)([Ee][+-]?[0-9]+)?|0[Xx]({HEX}+\.?{HEX}*|\.{HEX}+)([Pp][+-]?[0-9]+)?
CODE    [01][0-9][0-9]|2[0-4][0-9]|25[0-5]|x{HEX}{HEX}|u\{0*[0-7]?{HEX}{1,7}\}
ESCAPE  \\([abfnrtv\\"']|\r\n?|\n\r?|z[[:space:]]*|{CODE})
SHORT   \\[0-9][0-9]?

%x IN_LONG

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
{NUMBER}                                                 return T_NUMBER;
{NUMBER}[A-Za-z_.]                                       return T_YYUNDEF;
\"([0-9]|{SHORT}*({ESCAPE}|[^"\\\r\n0-9]))*{SHORT}*\"    return T_QUOTED;
'([0-9]|{SHORT}*({ESCAPE}|[^'\\\r\n0-9]))*{SHORT}*'      return T_QUOTED;
[[:space:]]+                                             ;
--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?         ;
--\[=*\[                                                 bracket = yyleng - 2, is_comment = 1, BEGIN(IN_LONG);
\[=*\[                                                   bracket = yyleng, is_comment = 0, BEGIN(IN_LONG);
.                                                        return T_YYUNDEF;

<IN_LONG>[^\]]+|\]  ;
<IN_LONG>\]=*\]     if (yyleng != bracket) yyless(yyleng - 1); else { BEGIN(INITIAL); if (!is_comment) return T_LONG; }
<IN_LONG><<EOF>>    BEGIN(INITIAL); return T_YYUNDEF;

%%

/* Scans in place, so the text must end with two zero bytes. */
int flex_bison_accepts(char *text, size_t size) {
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, size);
    int status = yyparse();
    yy_delete_buffer(buffer);
    return status == 0;
}

/* The start of the grammar for Bison. The build script adds the precedence and the rules of ../text/grammars/lua.y. */
%define api.token.prefix {T_}
%define api.value.type {char}
%define api.pure full
%code {
    int flex_token(void);
    #define yylex(value) flex_token()
    #define yyerror(message)
}

%token NAME NUMBER QUOTED LONG
%token AND "and" BREAK "break" DO "do" ELSE "else" ELSEIF "elseif" END "end"
%token FALSE "false" FOR "for" FUNCTION "function" GOTO "goto" IF "if" IN "in"
%token LOCAL "local" NIL "nil" NOT "not" OR "or" REPEAT "repeat" RETURN "return"
%token THEN "then" TRUE "true" UNTIL "until" WHILE "while" LESS_EQUALS "<=" GREATER_EQUALS ">="
%token TILDE_EQUALS "~=" EQUALS_EQUALS "==" LESS_LESS "<<" GREATER_GREATER ">>" DOT_DOT ".." DOTS "..."
%token SLASH_SLASH "//" COLON_COLON "::"


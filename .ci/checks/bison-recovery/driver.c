/* For each line, prints the actions that Bison's parser ran, its errors and its verdict. */

#include <stdio.h>

static char line[99];
static int at, token_at;

static int yylex(void) {
    token_at = at;
    return line[at] == '\n' ? 0 : line[at++];
}

static void yyerror(const char *message) {
    printf("error@%d ", token_at);
}

#include PARSER

int main(void) {
    for (; fgets(line, sizeof line, stdin); at = 0) puts(yyparse() ? "failed" : "accepted");
}

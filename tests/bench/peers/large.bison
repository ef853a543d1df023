/* Goes around a grammar of the corpus, in which each action mixes its number into a hash. */
%code requires {
#include "peer.h"
#include <string.h>
typedef struct { const uint16_t *next, *end; uint32_t hash; } Input;
}
%code {
static inline int NAME_lex(int32_t *value, Input *input) {
    (void)value;
    return input->next == input->end ? 0 : *input->next++;
}
static void NAME_error(Input *input, const char *message) { (void)input; (void)message; }
}
%define api.prefix {NAME_}
%define api.pure full
%define api.token.raw
%define api.value.type {int32_t}
%param {Input *input}
%token-table
GRAMMAR
%%
int32_t bison_NAME(const uint16_t *tokens, size_t count) {
    Input input = { tokens, tokens + count, 0 };
    return NAME_parse(&input) == 0 ? (int32_t)input.hash : -1;
}

uint16_t bison_NAME_token(const char *name) {
    uint16_t token = 0;
    while (token < YYNTOKENS && strcmp(yytname[token], name) != 0) token++;
    return token;
}

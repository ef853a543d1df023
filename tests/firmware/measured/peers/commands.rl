/* The language of ../../grammars/commands.y, for Ragel. */
#include "commands.h"

%%{
    machine commands;
    alphtype unsigned char;

    action refuse { harness_note(REFUSED); fhold; fgoto rest_of_line; }

    blank = [ \t];
    eol = [\r\n];
    name = (alpha (alnum | '_')*) ${ add_letter(fc); };
    number = digit+ ${ add_digit(fc); };
    command = 'stop'i @{ begin(STOP); }
            | 'set'i @{ begin(SET); } blank+ name blank+ number
            | 'get'i @{ begin(GET); } blank+ name
            | 'wait'i @{ begin(WAIT); } blank+ number;

    rest_of_line := (any - eol)* eol @{ fgoto main; };
    main := (blank | eol | command blank* eol @{ execute(); })* $err(refuse);
}%%

%% write data;

static uint8_t state = %%{ write start; }%%;

void feed(uint8_t byte) {
    const uint8_t *p = &byte, *pe = p + 1, *const eof = 0;
    int cs = state;
    %% write exec;
    state = cs;
}

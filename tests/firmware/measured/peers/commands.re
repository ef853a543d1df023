/* The language of ../../grammars/commands.y, for re2c with `--conditions --storable-state`. It has no
   buffer: a byte that breaks a keyword off need not be given back, since the rest of its line is dropped. */
#include "commands.h"

/*!types:re2c*/

static int8_t state = -1;
static uint8_t condition = yycline;

/* Each rule ends on the byte that was fed, so the next call starts a new one. */
#define THEN(next) { condition = yyc##next; state = -1; return; }
#define USED 256

void feed(uint8_t byte) {
    unsigned next = byte, yych;
    /*!re2c
    re2c:api = custom;
    re2c:api:style = free-form;
    re2c:eof = 0;
    re2c:yych:emit = 0;
    re2c:define:YYPEEK = "(uint8_t)next";
    re2c:define:YYSKIP = "next = USED;";
    re2c:define:YYBACKUP = "";
    re2c:define:YYRESTORE = "";
    re2c:define:YYLESSTHAN = "next == USED";
    re2c:define:YYFILL = "return;";
    re2c:define:YYGETSTATE = "state";
    re2c:define:YYSETSTATE = "state = @@;";
    re2c:define:YYGETCONDITION = "condition";
    re2c:define:YYSETCONDITION = "condition = @@;";

    blank = [ \t];
    eol = [\r\n];

    <line> blank | eol              { THEN(line) }
    <line> 'stop'                   { begin(STOP); THEN(end) }
    <line> 'set' blank              { begin(SET); THEN(before_name) }
    <line> 'get' blank              { begin(GET); THEN(before_name) }
    <line> 'wait' blank             { begin(WAIT); THEN(before_number) }
    <before_name> [A-Za-z]          { add_letter(byte); THEN(name) }
    <name> [A-Za-z0-9_]             { add_letter(byte); THEN(name) }
    <name> blank                    { if (command.kind == SET) THEN(before_number) else THEN(end) }
    <name> eol                      { if (command.kind == SET) harness_note(REFUSED); else execute(); THEN(line) }
    <before_number, number> [0-9]   { add_digit(byte); THEN(number) }
    <number, end> blank             { THEN(end) }
    <number, end> eol               { execute(); THEN(line) }
    <before_name, before_number> blank { state = -1; return; }
    <rest_of_line> eol              { THEN(line) }
    <rest_of_line> *                { THEN(rest_of_line) }
    <*> * {
        harness_note(REFUSED);
        if (byte == '\r' || byte == '\n') THEN(line) else THEN(rest_of_line)
    }
    <*> $                           { return; }
    */
}

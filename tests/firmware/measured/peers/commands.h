/* The values of ../../grammars/commands.y, built a byte at a time, and noted as ../src/bin/commands.rs does. */
#include <stdint.h>

enum { STOP, SET, GET, WAIT };
#define REFUSED 0xBAD00BADu

void harness_note(uint32_t number);

static struct {
    uint32_t name, number;
    uint8_t kind;
} command;

static inline void begin(uint8_t kind) {
    command.name = command.number = 0;
    command.kind = kind;
}

static inline void add_letter(uint8_t byte) {
    command.name = command.name * 31 + byte;
}

static inline void add_digit(uint8_t byte) {
    uint32_t tens = command.number * 10, sum = tens + (byte - '0');
    command.number = command.number > UINT32_MAX / 10 || sum < tens ? UINT32_MAX : sum;
}

__attribute__((noinline, section(".harness.check"))) static void execute(void) {
    harness_note(command.kind);
    harness_note(command.name);
    harness_note(command.number);
}

/* Calls calc() on a painted stack, and prints its result and the bytes of stack that it took. */
#include "peer.h"

enum { NUM, PLUS, MINUS, STAR, SLASH, OPEN, CLOSE, NEWLINE };
enum { WRITE_CHARACTER = 0x03, EXIT = 0x18, APPLICATION_EXIT = 0x20026 };
#define PAINT 0xA5C3A5C3u
#define RAM ((volatile uint32_t *)0x20000000)

/* 2 + 3 * (((40 - 4) / 6)) = 20 */
static const CalcToken tokens[] = {
    {NUM, 2}, {PLUS}, {NUM, 3}, {STAR}, {OPEN}, {OPEN}, {OPEN}, {NUM, 40}, {MINUS}, {NUM, 4},
    {CLOSE}, {SLASH}, {NUM, 6}, {CLOSE}, {CLOSE}, {NEWLINE},
};

int32_t CALC(const CalcToken *tokens, size_t count);

static void semihost(int call, const void *argument) {
    register int r0 __asm__("r0") = call;
    register const void *r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

static void print_hex(uint32_t number) {
    for (int shift = 28; shift >= 0; shift -= 4) semihost(WRITE_CHARACTER, &"0123456789abcdef"[number >> shift & 15]);
    semihost(WRITE_CHARACTER, "\n");
}

void reset(void) {
    volatile uint32_t *top, *word;
    __asm__ volatile("mov %0, sp" : "=r"(top));
    for (word = RAM; word < top; word++) *word = PAINT;
    print_hex(CALC(tokens, sizeof tokens / sizeof *tokens));
    for (word = RAM; *word == PAINT; word++) {}
    print_hex((top - word) * sizeof *word);
    semihost(EXIT, (const void *)APPLICATION_EXIT);
}

__attribute__((section(".vectors"))) const void *const vectors[] = {(void *)0x20004000, reset};

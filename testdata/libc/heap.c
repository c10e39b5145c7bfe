#include <stdlib.h>
#include <syscall.h>
#include "check.h"

#define SLOTS 32

/* Each block is filled with its slot's number, so blocks that overlap spoil one another. */
static void churn(void) {
    static char *blocks[SLOTS];
    static int sizes[SLOTS];
    for (int round = 0; round < 1500; round++) {
        int slot = rand() % SLOTS, size = rand() % 300, kept = size < sizes[slot] ? size : sizes[slot];
        if (rand() % 2) {
            free(blocks[slot]);
            blocks[slot] = NULL;
            kept = 0;
        }
        char *block = blocks[slot] = realloc(blocks[slot], sizes[slot] = size);
        CHECK(block && (size_t)block % 8 == 0);
        while (kept-- > 0) CHECK(block[kept] == slot);
        memset(block, slot, size);
    }
    for (int slot = 0; slot < SLOTS; slot++) free(blocks[slot]);
}

int main(void) {
    char *start = (char *)Sbrk(3) + 3;
    churn();
    char *end = Sbrk(0);
    CHECK(end - start < 2 * SLOTS * 300);

    /* All that was freed has merged into one block again. */
    int size = end - start - 16;
    char *whole = calloc(size, 1);
    CHECK(whole && Sbrk(0) == end && !memchr(whole, 1, size));

    CHECK(!malloc(16 << 20) && !malloc(-1) && !calloc(0x10000, 0x10000) && !realloc(whole, -8));
    CHECK(malloc(1 << 20) != NULL);
    free(NULL);
    return DONE();
}

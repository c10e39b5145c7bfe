/* Blocks of memory. Copying and filling go a word at a time where the addresses allow. */

#include <string.h>

#define WORD sizeof(unsigned)

void *memchr(const void *block, int byte, size_t size) {
    for (const unsigned char *next = block; size > 0; size--, next++) {
        if (*next == (unsigned char)byte) return (void *)next;
    }
    return NULL;
}

int memcmp(const void *a, const void *b, size_t size) {
    for (const unsigned char *left = a, *right = b; size > 0; size--, left++, right++) {
        if (*left != *right) return *left - *right;
    }
    return 0;
}

/* Copies upwards, which memmove relies on. */
void *memcpy(void *to, const void *from, size_t size) {
    char *target = to;
    const char *source = from;
    if (((size_t)to | (size_t)from) % WORD == 0) {
        for (; size >= WORD; size -= WORD, target += WORD, source += WORD) {
            *(unsigned *)target = *(const unsigned *)source;
        }
    }
    for (char *end = target + size; target != end;) *target++ = *source++;
    return to;
}

void *memmove(void *to, const void *from, size_t size) {
    if (to <= from) return memcpy(to, from, size);
    while (size-- > 0) ((char *)to)[size] = ((const char *)from)[size];
    return to;
}

void *memset(void *block, int byte, size_t size) {
    char *target = block;
    if ((size_t)block % WORD == 0) {
        unsigned word = (unsigned char)byte;
        word |= word << 8;
        word |= word << 16;
        for (; size >= WORD; size -= WORD, target += WORD) *(unsigned *)target = word;
    }
    for (char *end = target + size; target != end;) *target++ = byte;
    return block;
}

/* Stands for an empty asm statement: the compiler cannot know what a call leaves in memory. */
void __barrier(void) {
}

#include <string.h>

char *strcat(char *to, const char *from) {
    strcpy(to + strlen(to), from);
    return to;
}

char *strchr(const char *text, int c) {
    for (; *text != (char)c; text++) {
        if (!*text) return NULL;
    }
    return (char *)text;
}

int strcmp(const char *a, const char *b) {
    for (;;) {
        unsigned char left = *a++, right = *b++;
        if (left != right || !left) return left - right;
    }
}

char *strcpy(char *to, const char *from) {
    for (char *next = to; (*next++ = *from++);) continue;
    return to;
}

size_t strlen(const char *text) {
    const char *end = text;
    while (*end) end++;
    return end - text;
}

char *strncat(char *to, const char *from, size_t limit) {
    char *next = to + strlen(to);
    for (; limit > 0 && *from; limit--) *next++ = *from++;
    *next = '\0';
    return to;
}

int strncmp(const char *a, const char *b, size_t limit) {
    for (; limit > 0; limit--) {
        unsigned char left = *a++, right = *b++;
        if (left != right || !left) return left - right;
    }
    return 0;
}

char *strncpy(char *to, const char *from, size_t size) {
    for (char *next = to; size > 0; size--) {
        if ((*next++ = *from)) from++;
    }
    return to;
}

char *strrchr(const char *text, int c) {
    const char *last = NULL;
    do {
        if (*text == (char)c) last = text;
    } while (*text++);
    return (char *)last;
}

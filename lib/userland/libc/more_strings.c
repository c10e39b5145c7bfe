/* The string functions of POSIX and BSD, and those that in the "C" locale add nothing to others. */

#include "library.h"
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

int __ffssi2(unsigned number);

void *memccpy(void *to, const void *from, int last, size_t size) {
    const char *found = memchr(from, last, size);
    if (found) size = found - (const char *)from + 1;
    memcpy(to, from, size);
    return found ? (char *)to + size : NULL;
}

void *mempcpy(void *to, const void *from, size_t size) {
    return (char *)memcpy(to, from, size) + size;
}

void *memrchr(const void *block, int byte, size_t size) {
    const unsigned char *bytes = block;
    while (size-- > 0) {
        if (bytes[size] == (unsigned char)byte) return (void *)(bytes + size);
    }
    return NULL;
}

size_t strnlen(const char *text, size_t limit) {
    size_t length = 0;
    while (length < limit && text[length]) length++;
    return length;
}

char *stpcpy(char *to, const char *from) {
    while ((*to = *from++)) to++;
    return to;
}

char *stpncpy(char *to, const char *from, size_t size) {
    return strncpy(to, from, size) + strnlen(from, size);
}

/* Copies what fits beside a NUL, and gives the length of the whole. */
static size_t copy_within(char *to, const char *from, size_t size) {
    if (size > 0) {
        *to = '\0';
        strncat(to, from, size - 1);
    }
    return strlen(from);
}

size_t strlcpy(char *to, const char *from, size_t size) {
    return copy_within(to, from, size);
}

size_t strlcat(char *to, const char *from, size_t size) {
    size_t length = strnlen(to, size);
    return length + copy_within(to + length, from, size - length);
}

size_t strxfrm(char *to, const char *from, size_t size) {
    return copy_within(to, from, size);
}

char *strndup(const char *text, size_t limit) {
    size_t length = strnlen(text, limit);
    char *copy = malloc(length + 1);
    if (!copy) return NULL;
    copy[length] = '\0';
    return memcpy(copy, text, length);
}

int strncasecmp(const char *a, const char *b, size_t limit) {
    for (; limit > 0; limit--) {
        int left = tolower((unsigned char)*a++), right = tolower((unsigned char)*b++);
        if (left != right || !left) return left - right;
    }
    return 0;
}

int strcasecmp(const char *a, const char *b) {
    return strncasecmp(a, b, (size_t)-1);
}

int strcoll(const char *a, const char *b) {
    return strcmp(a, b);
}

char *strsep(char **rest, const char *separators) {
    char *field = *rest;
    if (field && (*rest = strpbrk(field, separators))) *(*rest)++ = '\0';
    return field;
}

char *strtok_r(char *text, const char *separators, char **rest) {
    if (!text) text = *rest;
    text += strspn(text, separators);
    *rest = text + strcspn(text, separators);
    if (**rest) *(*rest)++ = '\0';
    return *text ? text : NULL;
}

char *index(const char *text, int c) { return strchr(text, c); }
char *rindex(const char *text, int c) { return strrchr(text, c); }
int bcmp(const void *a, const void *b, size_t size) { return memcmp(a, b, size); }
void bcopy(const void *from, void *to, size_t size) { memmove(to, from, size); }
void bzero(void *block, size_t size) { memset(block, 0, size); }
int ffs(int number) { return __ffssi2(number); }

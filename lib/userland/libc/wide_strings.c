/* What string.h does, for wide characters. */

#include <string.h>
#include <wchar.h>

static wchar_t *end_of(const wchar_t *text) {
    while (*text) text++;
    return (wchar_t *)text;
}

static int compare(const wchar_t *a, const wchar_t *b, size_t limit, int stops_at_nul) {
    for (; limit > 0; limit--, a++, b++) {
        if (*a != *b) return *a < *b ? -1 : 1;
        if (stops_at_nul && !*a) break;
    }
    return 0;
}

static wchar_t *find(const wchar_t *block, wchar_t c, size_t count) {
    for (; count > 0; count--, block++) {
        if (*block == c) return (wchar_t *)block;
    }
    return NULL;
}

size_t wcslen(const wchar_t *text) {
    return end_of(text) - text;
}

wchar_t *wcscpy(wchar_t *to, const wchar_t *from) {
    for (wchar_t *next = to; (*next++ = *from++);) continue;
    return to;
}

wchar_t *wcsncpy(wchar_t *to, const wchar_t *from, size_t count) {
    for (wchar_t *next = to; count > 0; count--) {
        if ((*next++ = *from)) from++;
    }
    return to;
}

wchar_t *wcscat(wchar_t *to, const wchar_t *from) {
    for (wchar_t *next = end_of(to); (*next++ = *from++);) continue;
    return to;
}

int wcscmp(const wchar_t *a, const wchar_t *b) {
    return compare(a, b, (size_t)-1, 1);
}

int wcsncmp(const wchar_t *a, const wchar_t *b, size_t limit) {
    return compare(a, b, limit, 1);
}

wchar_t *wcschr(const wchar_t *text, wchar_t c) {
    return find(text, c, end_of(text) - text + 1);
}

wchar_t *wcsrchr(const wchar_t *text, wchar_t c) {
    const wchar_t *last = NULL;
    do {
        if (*text == c) last = text;
    } while (*text++);
    return (wchar_t *)last;
}

wchar_t *wcsstr(const wchar_t *text, const wchar_t *wanted) {
    for (size_t length = end_of(wanted) - wanted; compare(text, wanted, length, 1) != 0; text++) {
        if (!*text) return NULL;
    }
    return (wchar_t *)text;
}

wchar_t *wmemchr(const wchar_t *block, wchar_t c, size_t count) {
    return find(block, c, count);
}

int wmemcmp(const wchar_t *a, const wchar_t *b, size_t count) {
    return compare(a, b, count, 0);
}

wchar_t *wmemcpy(wchar_t *to, const wchar_t *from, size_t count) {
    return memcpy(to, from, count * sizeof *to);
}

wchar_t *wmemmove(wchar_t *to, const wchar_t *from, size_t count) {
    return memmove(to, from, count * sizeof *to);
}

wchar_t *wmemset(wchar_t *block, wchar_t c, size_t count) {
    while (count-- > 0) block[count] = c;
    return block;
}

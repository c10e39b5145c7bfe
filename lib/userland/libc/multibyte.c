/* Between UTF-8 and wide characters. */

#include "library.h"
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

int wctomb(char *text, wchar_t wide) {
    return text ? __encode_utf8(text, wide) : 0;
}

int mbtowc(wchar_t *wide, const char *text, size_t size) {
    if (!text) return 0;
    if (size == 0) return __fail(EILSEQ);
    unsigned first = (unsigned char)*text;
    size_t length = first < 0x80 ? 1 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    unsigned point = length == 1 ? first : first & 0x7f >> length;
    for (size_t next = 1; next < length; next++) {
        if (next == size || (text[next] & 0xc0) != 0x80) return __fail(EILSEQ);
        point = point << 6 | (text[next] & 0x3f);
    }
    /* Of the ways to spell a character, only the shortest is valid. */
    char shortest[4];
    if (__encode_utf8(shortest, point) != (int)length || shortest[0] != *text) return __fail(EILSEQ);
    if (wide) *wide = point;
    return point ? (int)length : 0;
}

int mblen(const char *text, size_t size) {
    return mbtowc(NULL, text, size);
}

size_t mbstowcs(wchar_t *wide, const char *text, size_t count) {
    size_t done = 0;
    for (int length; !wide || done < count; done++, text += length) {
        length = mbtowc(wide ? wide + done : NULL, text, MB_CUR_MAX);
        if (length < 0) return -1;
        if (length == 0) break;
    }
    return done;
}

size_t wcstombs(char *text, const wchar_t *wide, size_t size) {
    for (size_t done = 0;; wide++) {
        char bytes[4];
        int length = wctomb(bytes, *wide);
        if (length < 0) return -1;
        if (text && done + length > size) return done;
        if (text) memcpy(text + done, bytes, length);
        if (!*wide) return done;
        done += length;
    }
}

wint_t btowc(int c) {
    return c >= 0 && c < 0x80 ? (wint_t)c : WEOF;
}

int wctob(wint_t c) {
    return c < 0x80 ? (int)c : -1;
}

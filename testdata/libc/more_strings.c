#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <strings.h>
#include <wchar.h>
#include "check.h"

static void narrow(void) {
    char text[16], *rest = text, *copy;
    CHECK(stpcpy(text, "abc") == text + 3 && mempcpy(text + 3, "de", 3) == text + 6);
    CHECK(strnlen(text, 3) == 3 && strnlen(text, 9) == 5 && memrchr("aba", 'a', 2) && !memrchr("aba", 'b', 1));
    CHECK(memccpy(text, "x,y", ',', 3) == text + 2 && !memccpy(text, "X", ',', 1) && strcmp(text, "X,cde") == 0);
    CHECK(stpncpy(text, "a", 3) == text + 1 && memcmp(text, "a\0\0d", 4) == 0);
    CHECK(strlcpy(text, "abcdef", 4) == 6 && strlcat(text, "xyz", 6) == 6 && strlcat(text, "!", 2) == 3);
    SAME(text, "abcxy");
    CHECK(strxfrm(NULL, "abc", 0) == 3 && strcoll("a", "b") < 0);
    CHECK(strcasecmp("aB", "Ab") == 0 && strcasecmp("a", "B") < 0 && strncasecmp("abX", "ABy", 2) == 0);
    SAME(copy = strndup("abcdef", 2), "ab");
    free(copy);
    CHECK(asprintf(&copy, "%s%200d", "a", 1) == 201 && strlen(copy) == 201);
    strcpy(text, "a,,b");
    CHECK(*strsep(&rest, ",") == 'a' && !*strsep(&rest, ",") && *strsep(&rest, ",") == 'b' && !strsep(&rest, ","));
    strcpy(text, ",a,,b,");
    CHECK(*strtok_r(text, ",", &rest) == 'a' && *strtok_r(NULL, ",", &rest) == 'b' && !strtok_r(NULL, ",", &rest));
    bcopy("aba", text, 4);
    CHECK(index(text, 'a') == text && rindex(text, 'a') == text + 2 && ffs(12) == 3 && ffs(0) == 0);
    bzero(text, 2);
    CHECK(bcmp(text, "\0\0a", 3) == 0);
    SAME(strerror(ENOSPC), "disk full");
    SAME(strerror(-1), "unknown error");
    CHECK(strcmp(setlocale(LC_ALL, ""), "C") == 0 && !setlocale(LC_ALL, "fr") && !getenv("HOME"));
}

static void wide(void) {
    static const char UTF8[] = "a\xc3\xa9\xe2\x82\xac\xf0\x9f\x98\x80";
    static const wchar_t POINTS[] = {'a', 0xe9, 0x20ac, 0x1f600, 0};
    wchar_t text[12];
    char bytes[12];
    CHECK(mbstowcs(NULL, UTF8, 0) == 4 && mbstowcs(text, UTF8, 12) == 4 && wcscmp(text, POINTS) == 0);
    CHECK(wcstombs(bytes, text, 5) == 3 && wcstombs(bytes, text, 12) == 10 && strcmp(bytes, UTF8) == 0);
    CHECK(mblen("", 1) == 0 && mblen(UTF8 + 1, 2) == 2 && mblen(UTF8 + 1, 1) == -1 && errno == EILSEQ);
    CHECK(mblen("\xc0\x80", 2) < 0 && mblen("\xed\xa0\x80", 3) < 0 && mblen("\x82\x80", 2) < 0 && mblen("\xc3(", 2) < 0);
    CHECK(sscanf(UTF8, "%2lc%ls", text + 4, text + 6) == 2 && wcscmp(text + 4, POINTS) == 0);
    CHECK(wcslen(wcscat(wcscpy(text, L"ab"), L"ca")) == 4 && wcsncmp(text, L"abx", 2) == 0 && wcscmp(text, L"b") < 0);
    CHECK(wcschr(text, 'a') == text && wcsrchr(text, 'a') == text + 3 && wcsstr(text, L"ca") == text + 2);
    CHECK(wmemcmp(wmemmove(text + 1, text, 3), L"abc", 3) == 0 && wmemchr(text, 'c', 4) == text + 3);
    CHECK(wmemcmp(wcsncpy(wmemset(text, 'x', 4), L"a", 3), L"a\0\0x", 4) == 0 && *wmemcpy(text, L"z", 1) == 'z');
    CHECK(btowc('a') == 'a' && btowc(0xe9) == WEOF && wctob(0xe9) == EOF);
}

int main(void) {
    narrow();
    wide();
    return DONE();
}

#include <ctype.h>
#include "check.h"

/* Every alignment, length and overlap, against a byte at a time. */
static void blocks(void) {
    char block[48], expected[48];
    for (int to = 0; to < 8; to++) {
        for (int from = 0; from < 8; from++) {
            for (int size = 0; size < 14; size++) {
                for (int i = 0; i < 48; i++) block[i] = expected[i] = i;
                for (int i = 0; i < size; i++) expected[to + i] = from + i;
                CHECK(memmove(block + to, block + from, size) == block + to);
                for (int i = 0; i < size; i++) expected[24 + to + i] = 0x80 + from;
                CHECK(memset(block + 24 + to, 0x180 + from, size) == block + 24 + to);
                for (int i = 0; i < 48; i++) CHECK(block[i] == expected[i]);
            }
        }
    }
    CHECK(memcmp("a\0\377", "a\0\1", 3) > 0 && memcmp("ab", "ac", 1) == 0 && memcmp("a", "b", 1) < 0);
    SAME(memchr("a\0\377b", -1, 4), "\377b");
    CHECK(!memchr("ab", 'b', 1));
}

static void strings(void) {
    char text[16];
    CHECK(strlen("") == 0 && strlen("abc") == 3);
    CHECK(strcmp("\377", "a") > 0 && strcmp("a", "ab") < 0 && strcmp("", "") == 0);
    CHECK(strncmp("abc", "abd", 2) == 0 && strncmp("abc", "abd", 3) < 0 && strncmp("a\0b", "a\0c", 3) == 0);
    SAME(strncat(strcat(strcpy(text, "ab"), "cd"), "efg", 2), "abcdef");
    CHECK(memcmp(strncpy(text, "x", 3), "x\0\0def", 7) == 0);
    SAME(strncpy(text, "12345", 3), "123def");
    SAME(strchr("abab", 'b'), "bab");
    SAME(strrchr("ababc", 'b'), "bc");
    CHECK(strchr(text, 0) == text + 6 && strrchr(text, 0) == text + 6 && !strchr(text, 'z') && !strrchr(text, 'z'));
    SAME(strstr("aaab", "aab"), "aab");
    CHECK(strstr(text, "") == text && !strstr("ab", "abc"));
    CHECK(strspn("aabc", "ba") == 3 && strspn("aa", "a") == 2 && strcspn("abc", "c") == 2 && strcspn("abc", "") == 3);
    SAME(strpbrk("abc", "cb"), "bc");
    CHECK(!strpbrk("abc", "z"));
    SAME(strdup("copy"), "copy");
    SAME(strtok(strcpy(text, " a, b"), ", "), "a");
    SAME(strtok(NULL, ", "), "b");
    CHECK(!strtok(NULL, ", ") && !strtok(NULL, ", "));
}

static int count(int (*is)(int)) {
    int members = 0;
    for (int c = EOF; c < 256; c++) members += is(c) != 0;
    return members;
}

static void characters(void) {
    CHECK(count(isalpha) == 52 && count(isalnum) == 62 && count(isdigit) == 10 && count(isxdigit) == 22);
    CHECK(count(islower) == 26 && count(isupper) == 26 && count(isspace) == 6 && count(isblank) == 2);
    CHECK(count(isprint) == 95 && count(isgraph) == 94 && count(ispunct) == 32 && count(iscntrl) == 33);
    CHECK(toupper('z') == 'Z' && toupper('{') == '{' && tolower('A') == 'a' && tolower('@') == '@');
}

int main(void) {
    blocks();
    strings();
    characters();
    return DONE();
}

#include <limits.h>
#include "check.h"

static char text[64];

#define GIVES(expected, ...) \
    CHECK(sprintf(text, __VA_ARGS__) == (int)strlen(expected) && strcmp(text, expected) == 0)

int main(void) {
    GIVES("0 -1 2147483647 -2147483648", "%d %i %d %d", 0, -1, INT_MAX, INT_MIN);
    GIVES("4294967295 ffffffff ABC 37777777777", "%u %x %X %o", -1, -1, 0xabc, -1);
    GIVES("[   42][42   ][00042][-0042][  -42]", "[%5d][%-5d][%05d][%05d][%5d]", 42, 42, 42, -42, -42);
    GIVES("[+1][ 1][-1][1]", "[%+d][% d][%+d][%+u]", 1, 1, -1, 1);
    GIVES("[007][  007][][  -07]", "[%.3d][%05.3d][%.0d][%5.2d]", 7, 7, 0, -7);
    GIVES("0x1f 0X1F 0 017 0 0x001f", "%#x %#X %#x %#o %#o %#06x", 31, 31, 0, 15, 0, 31);
    GIVES("[  a][a  ][abc][ab][   ab]", "[%3c][%-3s][%1s][%.2s][%5.2s]", 'a', "a", "abc", "abc", "abc");
    GIVES("[  1][1  ][a][abc]", "[%*d][%*d][%.*s][%.*s]", 3, 1, -3, 1, 1, "abc", -1, "abc");
    GIVES("-1 255 -32768 ffff 5 6", "%hhd %hhu %hd %hx %ld %zu", 255, -1, 0x18000, -1, 5L, (size_t)6);
    GIVES("100% 0x10", "100%% %p", (void *)16);
    GIVES("%y 5", "%y %d", 5);

    CHECK(sprintf(text, "a%cb", 0) == 3 && memcmp(text, "a\0b", 4) == 0);
    strcpy(text, "untouched");
    CHECK(snprintf(text, 0, "%d", 123) == 3 && snprintf(NULL, 0, "%5s", "") == 5);
    SAME(text, "untouched");
    CHECK(snprintf(text, 4, "%d", 123456) == 6 && memcmp(text, "123\0uched", 10) == 0);
    return DONE();
}

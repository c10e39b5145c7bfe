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
    GIVES("5%, 6%", "%d%, %d%", 5, 6);

    GIVES("-9223372036854775808 18446744073709551615", "%lld %llu", LLONG_MIN, ULLONG_MAX);
    GIVES("1 -4294967296 2 0x100000000 3", "%d %jd %d %#llx %d", 1, -(1LL << 32), 2, 1ULL << 32, 3);
    GIVES("1777777777777777777777", "%llo", ULLONG_MAX);
    GIVES("[\xc3\xa9][ a\xe2\x82\xac][a]", "[%lc][%5ls][%.3ls]", 0xe9, L"a\x20ac", L"a\x20ac");
    CHECK(sprintf(text, "%lc", 0xd800) == -1);
    int count = 0;
    long long wide_count = -1;
    GIVES("abc", "a%nbc%lln", &count, &wide_count);
    CHECK(count == 1 && wide_count == 3);

    GIVES("1 2.500000 3 0.1 4", "%d %f %d %Lg %d", 1, 2.5f, 3, 0.1L, 4);
    GIVES("0 2 2 0.12 0.38 1.", "%.0f %.0f %.0f %.2f %.2f %#.0f", 0.5, 1.5, 2.5, 0.125, 0.375, 1.0);
    GIVES("0.10000000000000000555 -0.000", "%.20f %.3f", 0.1, -1e-9);
    GIVES("1.000000e+00 1.0E+100 1e+01 0.0e+00", "%e %.1E %.0e %.1e", 1.0, 1e100, 9.5, 0.0);
    GIVES("100000 1e+06 0.0001 1e-05 0 1.00000 1E-10", "%g %g %g %g %g %#g %G", 1e5, 999999.5, 1e-4, 1e-5, 0.0, 1.0, 1e-10);
    GIVES("[  1.50][1.50  ][-01.50][+1.50][ 1.50]", "[%6.2f][%-6.2f][%06.2f][%+.2f][% .2f]", 1.5, 1.5, -1.5, 1.5, 1.5);
    GIVES("[  inf][-INF][nan ]", "[%05f][%E][%-4g]", 1e308 * 10, -1e308 * 10, __builtin_nan(""));
    GIVES("0x1p+0 0X1.8P-1 0x0p+0 0x2p+0 -0x01.0p+1", "%a %A %a %.0a %010.1a", 1.0, 0.75, 0.0, 1.5, -2.03125);
    GIVES("0x0.0000000000001p-1022 0x1.2p+0", "%a %.1a", 0x1p-1074, 0x1.18p0);

    CHECK(sprintf(text, "a%cb", 0) == 3 && memcmp(text, "a\0b", 4) == 0);
    strcpy(text, "untouched");
    CHECK(snprintf(text, 0, "%d", 123) == 3 && snprintf(NULL, 0, "%5s", "") == 5);
    SAME(text, "untouched");
    CHECK(snprintf(text, 4, "%d", 123456) == 6 && memcmp(text, "123\0uched", 10) == 0);
    return DONE();
}

#include <errno.h>
#include <float.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include "check.h"

#define WITH(number, condition) CHECK((errno = 0, condition) && errno == number)

/* strtod takes that many characters of the text. */
static int takes(const char *text, int length, double value) {
    char *end;
    double result = strtod(text, &end);
    return end - text == length && memcmp(&result, &value, sizeof value) == 0;
}

static void integers(void) {
    WITH(0, strtoll("-9223372036854775808", NULL, 10) == LLONG_MIN && atoll("4294967296") == 1LL << 32);
    WITH(ERANGE, strtoll("9223372036854775808", NULL, 10) == LLONG_MAX);
    WITH(ERANGE, strtoimax("-9223372036854775809", NULL, 10) == INTMAX_MIN);
    WITH(0, strtoull("0xffffffffffffffff", NULL, 0) == ULLONG_MAX && strtoumax("-1", NULL, 0) == UINT64_MAX);
    WITH(ERANGE, strtoull("18446744073709551616", NULL, 0) == ULLONG_MAX);
    WITH(ERANGE, strtol("-2147483649", NULL, 0) == LONG_MIN);
    WITH(EINVAL, strtol("1", NULL, 37) == 0);
    CHECK(div(-7, 2).quot == -3 && ldiv(-7, 2).rem == -1 && lldiv(1LL << 40, 3).rem == 1 && imaxdiv(9, -2).quot == -4);
    CHECK(llabs(-(1LL << 40)) == 1LL << 40 && imaxabs(-3) == 3);
    int64_t wide = 0;
    int8_t small[2] = {1, 1};
    char text[32];
    CHECK(sscanf("-12345678901234 -2", "%" SCNd64 "%" SCNd8, &wide, small) == 2 && small[0] == -2 && small[1] == 1);
    sprintf(text, "%" PRId64, wide);
    SAME(text, "-12345678901234");
}

static void floating(void) {
    CHECK(takes(" +1.5e1x", 7, 15) && takes("1e", 1, 1) && takes("1e+", 1, 1) && takes("1.", 2, 1) && takes(".5", 2, .5));
    CHECK(takes("", 0, 0) && takes("-.", 0, 0) && takes(".e1", 0, 0) && takes("-0", 2, -0.0) && takes("1.2.3", 3, 1.2));
    CHECK(takes("0x", 1, 0) && takes("0x.p1", 1, 0) && takes("0X1.8P1", 7, 3) && takes("0x.1p", 4, 0.0625));
    CHECK(takes("0x1.000000000000080000001", 25, 1 + DBL_EPSILON) && takes("0x1.00000000000008", 18, 1));
    CHECK(takes("infinit", 3, INFINITY) && takes("-INFINITY", 9, -INFINITY) && takes("in", 0, 0));
    CHECK(isnan(atof("nan(1_x)")) && takes("0e999999999999", 14, 0) && strtold("0.1", NULL) == 0.1L);
    WITH(ERANGE, takes("1e309", 5, HUGE_VAL));
    WITH(ERANGE, takes("-1e-99999999999", 15, -0.0));
    WITH(ERANGE, strtof("1e39", NULL) == HUGE_VALF);
    WITH(0, atof("1.7976931348623158e308") == DBL_MAX && strtof("1.17549435e-38", NULL) == FLT_MIN);

    float single[2] = {0, 7};
    double number = 0;
    long double other = 0;
    char letter;
    CHECK(sscanf("0.1 -2e3x 0x10", "%f%lg%c%La", single, &number, &letter, &other) == 4);
    CHECK(single[0] == 0.1f && single[1] == 7 && number == -2000 && letter == 'x' && other == 16);
    CHECK(sscanf("1.2345", "%3lf%*1e%f", &number, single) == 2 && number == 1.2 && single[0] == 45);
    CHECK(sscanf("1e+x", "%lf", &number) == 0 && sscanf(" ", "%lf", &number) == EOF && number == 1.2);
}

int main(void) {
    integers();
    floating();
    return DONE();
}

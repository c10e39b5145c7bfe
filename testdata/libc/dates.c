#include <errno.h>
#include <time.h>
#include "check.h"

static const char *shown(time_t moment, const char *format) {
    static char text[100];
    return strftime(text, sizeof text, format, gmtime(&moment)) ? text : "";
}

int main(void) {
    SAME(shown(0, "%c|%j|%U|%W|%V"), "Thu Jan  1 00:00:00 1970|001|00|00|01");
    SAME(shown(951827696, "%F %T %A %B %D %r %u %w %%"), "2000-02-29 12:34:56 Tuesday February 02/29/00 12:34:56 PM 2 2 %");
    SAME(shown(2147483647, "%Ec %z %Z"), "Tue Jan 19 03:14:07 2038 +0000 UTC");
    SAME(shown(-2147483647 - 1, "%c %C"), "Fri Dec 13 20:45:52 1901 19");
    SAME(shown(1609459200, "%F %G-W%V %g"), "2021-01-01 2020-W53 20");
    SAME(shown(1735516800, "%F %G-W%V %U %W"), "2024-12-30 2025-W01 52 53");
    SAME(shown(0, "%c%c%c%c%c"), "");

    /* Each moment comes back from its date, and the weekdays follow one another. */
    for (int day = -24000; day < 24000; day += 211) {
        time_t moment = day * 86400 + 12345;
        struct tm date;
        CHECK(mktime(localtime_r(&moment, &date)) == moment && date.tm_wday == (day + 28004) % 7);
    }
    struct tm date = {.tm_year = 101, .tm_mon = -10, .tm_mday = 0, .tm_min = 61, .tm_sec = -1};
    time_t moment = mktime(&date);
    SAME(asctime(&date), "Tue Feb 29 01:00:59 2000\n");
    SAME(ctime(&moment), "Tue Feb 29 01:00:59 2000\n");
    date.tm_year = 139;
    CHECK(mktime(&date) == -1 && errno == EOVERFLOW);
    return DONE();
}

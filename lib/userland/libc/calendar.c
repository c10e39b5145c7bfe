/* Between seconds since 1970 and dates of the Gregorian calendar. */

#include "library.h"
#include <time.h>

#define DAY (24 * 60 * 60)
#define THURSDAY 4 /* as 1970 began */

static long long floor_divide(long long number, int divisor) {
    return (number < 0 ? number - divisor + 1 : number) / divisor;
}

/* From the start of 1970 to that of the month, which may be past December or before January. Counted from March, a year
   has its leap day last, and every five months have 153 days. */
static long long days_before(long long year, long long month) {
    long long years = year + floor_divide(month - 2, 12);
    int months = month - 2 - 12 * (years - year);
    long long leap_days = floor_divide(years, 4) - floor_divide(years, 100) + floor_divide(years, 400);
    return 365 * years + leap_days + (153 * months + 2) / 5 - 719468;
}

struct tm *gmtime_r(const time_t *moment, struct tm *date) {
    int days = floor_divide(*moment, DAY), seconds = *moment - (long long)days * DAY;
    int year = 1971 + days / 365, month = 11;
    while (days_before(year, 0) > days) year--;
    while (days_before(year, month) > days) month--;
    date->tm_sec = seconds % 60;
    date->tm_min = seconds / 60 % 60;
    date->tm_hour = seconds / (60 * 60);
    date->tm_mday = days - days_before(year, month) + 1;
    date->tm_mon = month;
    date->tm_year = year - 1900;
    date->tm_wday = (days % 7 + 7 + THURSDAY) % 7;
    date->tm_yday = days - days_before(year, 0);
    date->tm_isdst = 0;
    return date;
}

static struct tm shared_date;

struct tm *gmtime(const time_t *moment) {
    return gmtime_r(moment, &shared_date);
}

struct tm *localtime(const time_t *moment) {
    return gmtime_r(moment, &shared_date);
}

struct tm *localtime_r(const time_t *moment, struct tm *date) {
    return gmtime_r(moment, date);
}

time_t mktime(struct tm *date) {
    long long days = days_before(date->tm_year + 1900LL, date->tm_mon) + date->tm_mday - 1;
    long long seconds = ((days * 24 + date->tm_hour) * 60 + date->tm_min) * 60 + date->tm_sec;
    time_t moment = seconds;
    if (moment != seconds) return __fail(EOVERFLOW);
    gmtime_r(&moment, date);
    return moment;
}

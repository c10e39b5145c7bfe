/* The simulated clock. A tick counts as a microsecond, the machine starts at the start of 1970, and local time is UTC. */
#ifndef _TIME_H
#define _TIME_H

#include <stddef.h>

#define CLOCKS_PER_SEC 1000000L
#define CLOCK_REALTIME 0
#define CLOCK_MONOTONIC 1
#define TIME_UTC 1

typedef long clock_t;
typedef long time_t;

struct timespec {
    time_t tv_sec;
    long tv_nsec;
};

struct tm {
    int tm_sec, tm_min, tm_hour;
    int tm_mday;  /* from 1 */
    int tm_mon;   /* from 0 */
    int tm_year;  /* from 1900 */
    int tm_wday;  /* from Sunday, which is 0 */
    int tm_yday;  /* from 0 */
    int tm_isdst; /* always 0 */
};

clock_t clock(void);
time_t time(time_t *result);
double difftime(time_t later, time_t earlier);
int timespec_get(struct timespec *now, int base);
int clock_gettime(int which, struct timespec *now);
int nanosleep(const struct timespec *duration, struct timespec *left);

struct tm *gmtime(const time_t *moment);
struct tm *gmtime_r(const time_t *moment, struct tm *date);
struct tm *localtime(const time_t *moment);
struct tm *localtime_r(const time_t *moment, struct tm *date);
time_t mktime(struct tm *date);

char *asctime(const struct tm *date);
char *ctime(const time_t *moment);
size_t strftime(char *buffer, size_t size, const char *format, const struct tm *date);

#endif

/* The simulated clock. Its count has 32 bits, so it starts again after 4,294 seconds. */

#include "library.h"
#include <time.h>

#define NANOSECONDS_IN_A_TICK (1000000000 / CLOCKS_PER_SEC)

static void read_clock(struct timespec *now) {
    unsigned long ticks = __Ticks();
    now->tv_sec = ticks / CLOCKS_PER_SEC;
    now->tv_nsec = ticks % CLOCKS_PER_SEC * NANOSECONDS_IN_A_TICK;
}

clock_t clock(void) {
    return __Ticks();
}

time_t time(time_t *result) {
    struct timespec now;
    read_clock(&now);
    if (result) *result = now.tv_sec;
    return now.tv_sec;
}

double difftime(time_t later, time_t earlier) {
    return (long long)later - earlier;
}

int timespec_get(struct timespec *now, int base) {
    if (base != TIME_UTC) return 0;
    read_clock(now);
    return base;
}

int clock_gettime(int which, struct timespec *now) {
    if (which != CLOCK_REALTIME && which != CLOCK_MONOTONIC) return __fail(EINVAL);
    read_clock(now);
    return 0;
}

/* No signal can cut it short, so nothing is ever left. */
int nanosleep(const struct timespec *duration, struct timespec *left) {
    (void)left;
    if (duration->tv_sec < 0 || duration->tv_nsec < 0 || duration->tv_nsec >= 1000000000) return __fail(EINVAL);
    for (time_t seconds = duration->tv_sec; seconds > 0; seconds--) __Sleep(CLOCKS_PER_SEC);
    if (duration->tv_nsec > 0) __Sleep((duration->tv_nsec - 1) / NANOSECONDS_IN_A_TICK + 1);
    return 0;
}

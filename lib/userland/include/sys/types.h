/* Types that POSIX programs take for granted. */
#ifndef _SYS_TYPES_H
#define _SYS_TYPES_H

#include <stddef.h>

typedef int ssize_t;
typedef long off_t;
typedef long time_t;
typedef long clock_t;

#endif

/* Checks that end the program. This has no guard: NDEBUG counts anew each time it is included. */

void __assert_failed(const char *message) __attribute__((noreturn));

#define __ASSERT_QUOTE(line) #line
#define __ASSERT_LINE(line) __ASSERT_QUOTE(line)

#undef assert
#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
#define assert(condition) \
    ((condition) ? (void)0 \
                 : __assert_failed(__FILE__ ":" __ASSERT_LINE(__LINE__) ": assertion failed: " #condition "\n"))
#endif

#ifndef _SMALL_HEADERS
#define static_assert _Static_assert
#endif

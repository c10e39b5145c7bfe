#include "library.h"
#include <signal.h>

#define SIGNALS 32
#define IS_SIGNAL(number) ((number) > 0 && (number) < SIGNALS)

static __signal_handler handlers[SIGNALS];

/* A handler stays set after it has run. Without one the status is what a UNIX shell would report. */
static void deliver(int number) {
    __signal_handler handler = handlers[number];
    if (handler == SIG_DFL) __Exit(128 + number);
    if (handler != SIG_IGN) handler(number);
}

/* The handler runs once, so that it may itself call abort. */
static void deliver_abort(void) {
    __on_abort = 0;
    deliver(SIGABRT);
}

__signal_handler signal(int number, __signal_handler handler) {
    if (!IS_SIGNAL(number)) {
        errno = EINVAL;
        return SIG_ERR;
    }
    __signal_handler earlier = handlers[number];
    handlers[number] = handler;
    if (number == SIGABRT) __on_abort = deliver_abort;
    return earlier;
}

int raise(int number) {
    if (!IS_SIGNAL(number)) return __fail(EINVAL);
    deliver(number);
    return 0;
}

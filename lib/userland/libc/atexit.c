#include "stdio/streams.h"
#include <stdlib.h>

#define MOST_HANDLERS 32

static __hook handlers[MOST_HANDLERS];
static int count;

int atexit(__hook function) {
    __lock_library();
    int has_room = count < MOST_HANDLERS;
    if (has_room) handlers[count++] = function;
    __on_exit = __run_exit_handlers;
    __unlock_library();
    return has_room ? 0 : -1;
}

static __hook take_last(void) {
    __lock_library();
    __hook last = count > 0 ? handlers[--count] : NULL;
    __unlock_library();
    return last;
}

/* A handler may add another, or call exit. Streams are flushed last, since the handlers may write to them. */
void __run_exit_handlers(void) {
    for (__hook next; (next = take_last());) next();
    if (__file_calls) __file_calls->flush(NULL);
}

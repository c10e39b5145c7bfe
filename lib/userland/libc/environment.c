/* What surrounds a program: a shell, but no variables and no choice of locale. */

#include "library.h"
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <syscall.h>

#define SHELL "/bin/sh"

char *getenv(const char *name) {
    (void)name;
    return NULL;
}

char *setlocale(int category, const char *name) {
    (void)category;
    return !name || !*name || strcmp(name, "C") == 0 || strcmp(name, "POSIX") == 0 ? "C" : NULL;
}

/* Gives the command's status as Join does. */
int system(const char *command) {
    int info[STAT_WORDS];
    if (!command) return __Stat(SHELL, info) >= 0;
    char *arguments[] = {SHELL, "-c", (char *)command};
    int child = __ExecV(3, arguments);
    return child < 0 ? __fail_as_call() : __Join(child);
}

#include "streams.h"
#include <stdarg.h>
#include <stdlib.h>

int vasprintf(char **text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, arguments);
    *text = length < 0 ? NULL : malloc(length + 1);
    length = *text ? vsnprintf(*text, length + 1, format, again) : -1;
    va_end(again);
    return length;
}

int asprintf(char **text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(text, format, arguments);
    va_end(arguments);
    return length;
}

/* Finding and taking out parts of strings. */

#include <stdlib.h>
#include <string.h>

size_t strcspn(const char *text, const char *rejected) {
    size_t length = 0;
    while (!strchr(rejected, text[length])) length++;
    return length;
}

char *strdup(const char *text) {
    char *copy = malloc(strlen(text) + 1);
    return copy ? strcpy(copy, text) : NULL;
}

char *strpbrk(const char *text, const char *wanted) {
    text += strcspn(text, wanted);
    return *text ? (char *)text : NULL;
}

size_t strspn(const char *text, const char *accepted) {
    size_t length = 0;
    while (text[length] && strchr(accepted, text[length])) length++;
    return length;
}

char *strstr(const char *text, const char *wanted) {
    for (size_t length = strlen(wanted); strncmp(text, wanted, length) != 0; text++) {
        if (!*text) return NULL;
    }
    return (char *)text;
}

char *strtok(char *text, const char *separators) {
    static char *rest = "";
    if (!text) text = rest;
    text += strspn(text, separators);
    rest = text + strcspn(text, separators);
    if (*rest) *rest++ = '\0';
    return *text ? text : NULL;
}

/* Strings and blocks of memory. */
#ifndef _STRING_H
#define _STRING_H

#include <stddef.h>

void *memchr(const void *block, int byte, size_t size);
int memcmp(const void *a, const void *b, size_t size);
void *memcpy(void *to, const void *from, size_t size);
void *memmove(void *to, const void *from, size_t size);
void *memset(void *block, int byte, size_t size);

char *strcat(char *to, const char *from);
char *strchr(const char *text, int c);
int strcmp(const char *a, const char *b);
char *strcpy(char *to, const char *from);
size_t strlen(const char *text);
char *strncat(char *to, const char *from, size_t limit);
int strncmp(const char *a, const char *b, size_t limit);
char *strncpy(char *to, const char *from, size_t size);
char *strrchr(const char *text, int c);

size_t strcspn(const char *text, const char *rejected);
char *strdup(const char *text);
char *strpbrk(const char *text, const char *wanted);
size_t strspn(const char *text, const char *accepted);
char *strstr(const char *text, const char *wanted);
char *strtok(char *text, const char *separators);

#ifndef _SMALL_HEADERS

void *memccpy(void *to, const void *from, int last, size_t size);
void *mempcpy(void *to, const void *from, size_t size);
void *memrchr(const void *block, int byte, size_t size);

char *stpcpy(char *to, const char *from);
char *stpncpy(char *to, const char *from, size_t size);
size_t strlcat(char *to, const char *from, size_t size);
size_t strlcpy(char *to, const char *from, size_t size);
char *strndup(const char *text, size_t limit);
size_t strnlen(const char *text, size_t limit);

int strcasecmp(const char *a, const char *b);
int strncasecmp(const char *a, const char *b, size_t limit);
int strcoll(const char *a, const char *b);
size_t strxfrm(char *to, const char *from, size_t size);

char *strsep(char **rest, const char *separators);
char *strtok_r(char *text, const char *separators, char **rest);

char *strerror(int number);

#endif
#endif

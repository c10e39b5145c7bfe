/* Numbers: read from text, made positive, and made up. */

#include <ctype.h>
#include <stdlib.h>

int atoi(const char *text) {
    unsigned number = 0;
    while (isspace(*text)) text++;
    int is_negative = *text == '-';
    if (is_negative || *text == '+') text++;
    while (*text >= '0' && *text <= '9') number = number * 10 + (*text++ - '0');
    return is_negative ? -number : number;
}

long atol(const char *text) {
    return atoi(text);
}

int abs(int number) {
    return number < 0 ? -number : number;
}

long labs(long number) {
    return abs(number);
}

static unsigned random_state = 1;

/* A linear congruential generator. Its low bits repeat quickly, so they are dropped. */
int rand(void) {
    random_state = random_state * 1664525 + 1013904223;
    return random_state >> 16 & RAND_MAX;
}

void srand(unsigned seed) {
    random_state = seed;
}

/* Strings on the heap, and decimal numbers. */
#include "common.h"

/* As malloc, but never gives NULL. */
void *allocate(int size)
{
    void *memory = malloc(size);
    if (!memory) {
        complain("heap", "out of memory");
        Exit(1);
    }
    return memory;
}

static char *append(char *end, const char *text)
{
    while ((*end = *text++))
        end++;
    return end;
}

/* The caller frees the result. */
char *concatenate(const char *first, const char *second, const char *third)
{
    char *text = allocate(strlen(first) + strlen(second) + strlen(third) + 1);
    append(append(append(text, first), second), third);
    return text;
}

/* The result lasts until the next call. */
const char *number_text(int number)
{
    static char digits[sizeof "-2147483648"];
    char *first = digits + sizeof digits - 1;
    unsigned rest = number < 0 ? -(unsigned)number : (unsigned)number;
    do
        *--first = '0' + rest % 10;
    while (rest /= 10);
    if (number < 0)
        *--first = '-';
    return first;
}

/* Gives whether all of `text` is a number that fits in an int. */
int parse_number(const char *text, int *number)
{
    int negative = *text == '-';
    unsigned value = 0;
    text += negative;
    do {
        unsigned digit = *text - '0';
        if (digit > 9 || value > (0x7fffffffu + negative - digit) / 10)
            return 0;
        value = value * 10 + digit;
    } while (*++text);
    *number = negative ? -value : value;
    return 1;
}

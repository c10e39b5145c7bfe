/* Strings on the heap, and decimal numbers. */
#include "common.h"

/*
 * A heap in a third of the code of malloc. A cell has a power of two bytes, of which the first
 * word says where its free list is. In that list, the same word leads to the next cell.
 */
struct cell {
    struct cell *link;
};

static struct cell free_lists[32];

/* Never gives NULL. */
void *allocate(int size)
{
    struct cell *list = free_lists, *cell;
    int room = 16;
    for (; room < size + sizeof *cell; room *= 2)
        list++;
    if ((cell = list->link)) {
        list->link = cell->link;
    } else if ((cell = Sbrk(room)) == (void *)-1) {
        complain("heap", "out of memory");
        Exit(1);
    }
    cell->link = list;
    return cell + 1;
}

void deallocate(void *memory)
{
    struct cell *cell = (struct cell *)memory - 1, *list = cell->link;
    cell->link = list->link;
    list->link = cell;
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

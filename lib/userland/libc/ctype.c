#include <ctype.h>

/* One unsigned comparison tests both ends. */
#define BETWEEN(c, first, last) ((unsigned)(c) - (first) <= (last) - (first))

/* A capital and its small letter differ in this bit alone. */
#define SMALL 0x20

int isalnum(int c) {
    return isalpha(c) || isdigit(c);
}

int isalpha(int c) {
    return BETWEEN(c | SMALL, 'a', 'z');
}

int isblank(int c) {
    return c == ' ' || c == '\t';
}

int iscntrl(int c) {
    return BETWEEN(c, 0, 0x1f) || c == 0x7f;
}

int isdigit(int c) {
    return BETWEEN(c, '0', '9');
}

int isgraph(int c) {
    return BETWEEN(c, '!', '~');
}

int islower(int c) {
    return BETWEEN(c, 'a', 'z');
}

int isprint(int c) {
    return BETWEEN(c, ' ', '~');
}

int ispunct(int c) {
    return isgraph(c) && !isalnum(c);
}

int isspace(int c) {
    return c == ' ' || BETWEEN(c, '\t', '\r');
}

int isupper(int c) {
    return BETWEEN(c, 'A', 'Z');
}

int isxdigit(int c) {
    return isdigit(c) || BETWEEN(c | SMALL, 'a', 'f');
}

int tolower(int c) {
    return isupper(c) ? c | SMALL : c;
}

int toupper(int c) {
    return islower(c) ? c & ~SMALL : c;
}

int isascii(int c) {
    return BETWEEN(c, 0, 0x7f);
}

int toascii(int c) {
    return c & 0x7f;
}

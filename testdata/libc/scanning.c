#include "check.h"

int main(void) {
    int a = 0, b = 0, c = 0, d = 0;
    short half[2] = {1, 1};
    char byte[2] = {1, 1}, word[8], other[8];

    CHECK(sscanf(" 12\n-7 +0x1F 017", "%d%d%i%i", &a, &b, &c, &d) == 4 && a == 12 && b == -7 && c == 31 && d == 15);
    CHECK(sscanf("ff 0XA 78", "%x %X %o%u", &a, &b, &c, &d) == 4 && a == 255 && b == 10 && c == 7 && d == 8);
    CHECK(sscanf("-2147483648 09", "%d %d", &a, &b) == 2 && a == -2147483647 - 1 && b == 9);
    CHECK(sscanf(" 12345", "%2d%*1d%d%n", &a, &b, &c) == 2 && a == 12 && b == 45 && c == 6);
    CHECK(sscanf("-2 -3", "%hd %hhd", half, byte) == 2 && half[0] == -2 && byte[0] == -3 && half[1] + byte[1] == 2);
    CHECK(sscanf("3:4 % 5", "%d:%d%%%d", &a, &b, &c) == 3 && a == 3 && b == 4 && c == 5);

    CHECK(sscanf(" one twothree", "%s%3s", word, other) == 2);
    SAME(word, "one");
    SAME(other, "two");
    CHECK(sscanf(" x yz", "%c %c %2c", byte, byte + 1, word) == 3 && byte[0] == ' ' && byte[1] == 'x');
    SAME(word, "yze");
    CHECK(sscanf("a b\n]c-d", "%[^\n]\n%[]a-c-]", word, other) == 2);
    SAME(word, "a b");
    SAME(other, "]c-");

    /* What does not match is not stored, and ends the call. */
    a = b = 9;
    CHECK(sscanf("1,2", "%d %d", &a, &b) == 1 && a == 1 && b == 9);
    CHECK(sscanf("x", "%d", &b) == 0 && sscanf("-", "%d", &b) == 0 && sscanf("x1", "y%d", &b) == 0 && b == 9);
    CHECK(sscanf("1", "%[a-z]", word) == 0 && word[0] == 'a');
    CHECK(sscanf(" \n", "%d", &b) == EOF && sscanf("", "%c", word) == EOF && sscanf("", "x") == EOF);
    CHECK(sscanf("5", "%d%d", &a, &b) == 1 && sscanf("", " ") == 0);
    return DONE();
}

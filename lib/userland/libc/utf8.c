#include "library.h"

/* The first byte starts with a one for each byte. The others start with 10, and have six bits of the character. */
int __encode_utf8(char *bytes, unsigned wide) {
    if (wide > 0x10ffff || wide - 0xd800 < 0x800) return __fail(EILSEQ);
    int length = 1 + (wide >= 0x80) + (wide >= 0x800) + (wide >= 0x10000);
    for (int next = length - 1; next > 0; next--, wide >>= 6) bytes[next] = 0x80 | (wide & 0x3f);
    bytes[0] = length == 1 ? wide : 0xf00 >> length | wide;
    return length;
}

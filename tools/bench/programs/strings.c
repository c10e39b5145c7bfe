/* Bytes and strings: copying, measuring, searching, changing case, counting words and a CRC. */
#include "random.h"

#define LENGTH 1000

static char text[LENGTH + 1], copy[LENGTH + 1];

void copy_string(char *to, const char *from) {
    while ((*to++ = *from++) != 0) continue;
}

int length_of(const char *string) {
    int length = 0;
    for (; *string != 0; string++) length++;
    return length;
}

int occurrences(const char *haystack, const char *needle) {
    int count = 0;
    for (; *haystack != 0; haystack++) {
        int matched = 0;
        while (needle[matched] != 0 && haystack[matched] == needle[matched]) matched++;
        if (needle[matched] == 0) count++;
    }
    return count;
}

int capitalize_words(char *string) {
    int words = 0;
    for (char previous = ' '; *string != 0; previous = *string++) {
        if (previous != ' ' || *string == ' ') continue;
        *string += 'A' - 'a';
        words++;
    }
    return words;
}

unsigned crc_of(const char *string) {
    unsigned crc = ~0u;
    for (; *string != 0; string++) {
        crc ^= (unsigned char)*string;
        for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (0xedb88320 & -(crc & 1));
    }
    return ~crc;
}

unsigned work(int rounds) {
    static const char letters[] = "  eeettaaoinshrd";
    unsigned sum = 0;
    for (int i = 0; i < LENGTH; i++) text[i] = letters[next_random() >> 20];
    while (rounds-- > 0) {
        text[next_random() % LENGTH] = letters[next_random() >> 20];
        copy_string(copy, text);
        sum = sum * 31 + length_of(copy) + occurrences(copy, "the") + occurrences(copy, "e a");
        sum += capitalize_words(copy);
        sum ^= crc_of(copy + LENGTH * 3 / 4);
    }
    return sum;
}

/* Counting and moving bits. A compiler may call the shifts for any 64-bit shift, so they work on the halves. */

#include "arithmetic.h"

/* Leading zeros, by halving the search. Zero has 32. */
int __clzsi2(u32 number) {
    int count = 32;
    for (int step = 16; step > 0; step >>= 1) {
        if (number >> step) {
            number >>= step;
            count -= step;
        }
    }
    return count - number;
}

int __clzdi2(u64 number) {
    return HIGH(number) ? __clzsi2(HIGH(number)) : 32 + __clzsi2(LOW(number));
}

/* The bits after the sign that equal it. */
int __clrsbsi2(int number) {
    return __clzsi2(number < 0 ? ~number : number) - 1;
}

int __clrsbdi2(i64 number) {
    return __clzdi2(number < 0 ? ~number : number) - 1;
}

/* The place of the lowest one, counted from 1. Zero gives 0. */
int __ffssi2(u32 number) {
    return 32 - __clzsi2(number & -number);
}

int __ffsdi2(u64 number) {
    return 64 - __clzdi2(number & -number);
}

int __ctzsi2(u32 number) {
    return number ? __ffssi2(number) - 1 : 32;
}

int __ctzdi2(u64 number) {
    return number ? __ffsdi2(number) - 1 : 64;
}

int __popcountsi2(u32 number) {
    int count = 0;
    for (; number; number &= number - 1) count++;
    return count;
}

int __popcountdi2(u64 number) {
    return __popcountsi2(HIGH(number)) + __popcountsi2(LOW(number));
}

int __paritysi2(u32 number) {
    return __popcountsi2(number) & 1;
}

int __paritydi2(u64 number) {
    return __paritysi2(HIGH(number) ^ LOW(number));
}

u32 __bswapsi2(u32 number) {
    return number << 24 | (number & 0xff00) << 8 | (number >> 8 & 0xff00) | number >> 24;
}

u64 __bswapdi2(u64 number) {
    return JOIN(__bswapsi2(LOW(number)), __bswapsi2(HIGH(number)));
}

/* The bits that cross between the halves move in two steps, so that no word is ever shifted by 32. */
u64 __ashldi3(u64 number, int count) {
    if (count & 32) return JOIN(LOW(number) << (count & 31), 0);
    return JOIN(HIGH(number) << count | LOW(number) >> 1 >> (31 - count), LOW(number) << count);
}

u64 __lshrdi3(u64 number, int count) {
    if (count & 32) return HIGH(number) >> (count & 31);
    return JOIN(HIGH(number) >> count, LOW(number) >> count | HIGH(number) << 1 << (31 - count));
}

u64 __ashrdi3(u64 number, int count) {
    int high = HIGH(number);
    if (count & 32) return JOIN(high >> 31, high >> (count & 31));
    return JOIN(high >> count, LOW(number) >> count | HIGH(number) << 1 << (31 - count));
}

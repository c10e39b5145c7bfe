/* Jumps out of a function, to one that has not yet returned, in the same thread. */
#ifndef _SETJMP_H
#define _SETJMP_H

/* The registers that a call keeps: $s0-$s7, $fp, $sp and $ra. */
typedef int jmp_buf[11];

int setjmp(jmp_buf place) __attribute__((returns_twice));
void longjmp(jmp_buf place, int result) __attribute__((noreturn));

#endif

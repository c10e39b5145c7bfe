/* Every thread's errno. A program that declares `extern int errno` for itself gets the first, the main thread's. */

        .section .bss.__errnos, "aw", @nobits
        .align  2
        .globl  __errnos, errno
__errnos:
errno:
        .space  4 * 128

/* A function to call at the end, if atexit or setvbuf has asked for one. */

        .section .bss.__on_exit, "aw", @nobits
        .align  2
        .globl  __on_exit
__on_exit:
        .space  4

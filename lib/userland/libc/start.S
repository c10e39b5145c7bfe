/* Where every program begins: address 0. The kernel has put argc in $a0 and argv in $a1. */

#include <syscall.h>

        .section .text.__start, "ax"
        .set    noreorder
        .globl  __start
__start:
        bnez    $a1, 1f
.Lzero: nop
        /* The C++ Nachos passes no argv. The word above is zero, so it serves as an empty one. */
        addiu   $a1, $zero, %lo(.Lzero)
1:      jal     main
        nop
        lui     $t0, %hi(__on_exit)
        lw      $t0, %lo(__on_exit)($t0)
        move    $s0, $v0
        beqz    $t0, 2f
        nop
        jalr    $t0
        nop
2:      move    $a0, $s0
        li      $v0, SC_Exit
        syscall

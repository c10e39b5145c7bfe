/* Calls work(ROUNDS) and writes its result, so that the two machines can be seen to agree. Only this file differs
   between them, in its system calls. */

        .section .text.__start, "ax"
        .globl  __start
__start:
        addiu   $sp, $sp, -32
        li      $a0, ROUNDS
        jal     work
        sw      $v0, 16($sp)
#ifdef LINUX
        li      $a0, 1
        addiu   $a1, $sp, 16
        li      $a2, 4
        li      $v0, 4004
        syscall
        li      $v0, 4001
#else
        addiu   $a0, $sp, 16
        li      $a1, 4
        li      $a2, 1
        li      $v0, 8
        syscall
        li      $v0, 1
#endif
        li      $a0, 0
        syscall

/* Makes the system calls that the host dictates, until that is Exit. It is small, so that it fits any test disk. */
        .globl __start
__start:
        move $a0, $v0           /* the last call's result */
        la $a1, memory
        li $v0, 900             /* the host puts the next call's number and three arguments there */
        syscall
        lw $v0, memory
        lw $a0, memory + 4
        lw $a1, memory + 8
        lw $a2, memory + 12
        syscall
        j __start

        .lcomm memory, 65536

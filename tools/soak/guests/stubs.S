/* The calls that the fuzzer's host adds, and a way to make any call at all. */
        .globl keep_going, report, next_call, any_call
keep_going:
        li $v0, 900
        syscall
        jr $ra
report:
        li $v0, 901
        syscall
        jr $ra
next_call:
        li $v0, 902
        syscall
        jr $ra
any_call:
        lw $v0, 0($a0)
        lw $a1, 8($a0)
        lw $a2, 12($a0)
        lw $a3, 16($a0)
        lw $a0, 4($a0)
        syscall
        jr $ra

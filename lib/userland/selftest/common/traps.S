/* Instructions that a C compiler never emits. */
        .text
        .set    noreorder

/* Makes the system call with any number. */
        .globl  call_number
call_number:
        move    $v0, $a0
        syscall
        jr      $ra
        nop

        .globl  illegal_instruction
illegal_instruction:
        .word   0xfc000000      /* MIPS I has no opcode 63 */
        jr      $ra
        nop

/* C uses addu, which wraps around. */
        .globl  trapping_add
trapping_add:
        add     $v0, $a0, $a1
        jr      $ra
        nop

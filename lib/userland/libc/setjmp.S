/* setjmp saves the registers that a call has to keep. longjmp loads them, and so returns from setjmp again. */

#define EACH_REGISTER(transfer) \
        transfer $s0, 0($a0); transfer $s1, 4($a0); transfer $s2, 8($a0); transfer $s3, 12($a0); \
        transfer $s4, 16($a0); transfer $s5, 20($a0); transfer $s6, 24($a0); transfer $s7, 28($a0); \
        transfer $fp, 32($a0); transfer $sp, 36($a0); transfer $ra, 40($a0)

        .section .text.setjmp, "ax"
        .globl  setjmp
setjmp:
        EACH_REGISTER(sw)
        move    $v0, $zero
        jr      $ra

        .section .text.longjmp, "ax"
        .globl  longjmp
longjmp:
        EACH_REGISTER(lw)
        sltiu   $v0, $a1, 1     /* a result of 0 becomes 1 */
        addu    $v0, $v0, $a1
        jr      $ra

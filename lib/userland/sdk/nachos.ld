/* Lays a program out as Nachos wants it: start code at address 0, then code, read-only data, data and bss. */
ENTRY(__start)
SECTIONS
{
  .text 0 : { KEEP(*(.text.__start)) *(.text .text.*) }
  .rodata : { *(.rodata .rodata.* .rdata) }
  .data   : { *(.data .data.* .sdata .sdata.*) }
  .bss    : { *(.sbss .sbss.* .scommon .bss .bss.* COMMON) }
  /DISCARD/ : { *(.MIPS.abiflags .reginfo .note.* .eh_frame .pdr .comment) }
}

/* Fits QEMU's micro:bit and its MPS2 with a Cortex-M7. `.harness` is left out of every figure. */
MEMORY {
  FLASH : ORIGIN = 0, LENGTH = 192K
  RAM : ORIGIN = 0x20000000, LENGTH = 16K
}

/* Where QEMU loads the input: a word with its length, and then its bytes. */
harness_input = ORIGIN(FLASH) + LENGTH(FLASH);
stack_top = ORIGIN(RAM) + LENGTH(RAM);

/* An image defines one of the two. */
PROVIDE(feed = harness_nothing);
PROVIDE(parse_all = harness_nothing);

ENTRY(harness_reset);

SECTIONS {
  .harness : { KEEP(*(.harness.start)) *(.harness.*); . = ALIGN(8); } > FLASH
  .text : { *(.text .text.* .rodata .rodata.*); } > FLASH
  .data : ALIGN(4) { data_start = .; *(.data .data.*); . = ALIGN(4); data_end = .; } > RAM AT > FLASH
  .bss (NOLOAD) : ALIGN(4) { *(.bss .bss.*); . = ALIGN(4); bss_end = .; } > RAM
  data_image = LOADADDR(.data);
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*); }
}

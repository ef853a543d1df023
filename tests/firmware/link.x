/* The nRF51822 of a micro:bit. Only `no_panic`, which is never run, needs more flash than it has. */
MEMORY {
  FLASH : ORIGIN = 0, LENGTH = 2M
  RAM : ORIGIN = 0x20000000, LENGTH = 16K
}

ENTRY(reset);

SECTIONS {
  .text : {
    LONG(ORIGIN(RAM) + LENGTH(RAM));
    LONG(reset);
    *(.text .text.* .rodata .rodata.*);
  } > FLASH
  .data : ALIGN(4) { data_start = .; *(.data .data.*); . = ALIGN(4); data_end = .; } > RAM AT > FLASH
  .bss (NOLOAD) : ALIGN(4) { *(.bss .bss.*); . = ALIGN(4); bss_end = .; } > RAM
  data_image = LOADADDR(.data);
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.*); }
}

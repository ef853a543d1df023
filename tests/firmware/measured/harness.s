@ Runs an image in Rust or C: calls `feed(byte)` for each byte of the input, and `parse_all(bytes, length)`.
@ It is in assembly so that nothing is inlined into it, and so that it takes no stack.
    .syntax unified
    .section .harness.start, "ax"
    .word stack_top
    .word harness_reset

    .equ PAINT, 0xA5C3A5C3
    .equ SYS_WRITEC, 0x03
    .equ SYS_EXIT, 0x18
    .equ APPLICATION_EXIT, 0x20026
    @ The top two words of RAM hold what `harness_note` is writing.
    .equ RESERVED, 8

    .global harness_reset
    .thumb_func
harness_reset:
    sub sp, #RESERVED
    ldr r0, =data_start
    ldr r1, =data_end
    ldr r2, =data_image
    ldr r3, =bss_end
1:  ldr r4, =PAINT
    cmp r0, r3
    bhs 2f
    movs r4, #0
    cmp r0, r1
    bhs 2f
    ldm r2!, {r4}
2:  stm r0!, {r4}
    cmp r0, sp
    blo 1b

    ldr r4, =harness_input
    ldm r4!, {r5}
    adds r6, r4, r5
    b harness_next_byte
@ The trace is cut into bytes at this label.
    .global harness_next_byte
harness_next_byte:
    cmp r4, r6
    beq 3f
    ldrb r0, [r4]
    adds r4, #1
    bl feed
    b harness_next_byte
3:  subs r0, r6, r5
    movs r1, r5
    bl parse_all

    @ The last note is the depth of the lowest word of the stack that was written.
    ldr r1, =bss_end
    ldr r2, =PAINT
4:  ldm r1!, {r3}
    cmp r3, r2
    beq 4b
    add r0, sp, #4
    subs r0, r1
    bl harness_note
    movs r0, #SYS_EXIT
    ldr r1, =APPLICATION_EXIT
    bkpt 0xAB

@ Writes the four bytes of r0 to QEMU's semihosting console.
    .global harness_note
    .thumb_func
harness_note:
    ldr r2, =stack_top - 4
    str r0, [r2]
    adds r3, r2, #4
5:  movs r0, #SYS_WRITEC
    movs r1, r2
    bkpt 0xAB
    adds r2, #1
    cmp r2, r3
    bne 5b
    .global harness_nothing
    .thumb_func
harness_nothing:
    bx lr
    .ltorg

//! The least that runs on QEMU's micro:bit: start-up and an exit status.
#![no_std]

use core::alloc::{GlobalAlloc, Layout};
use core::arch::{asm, global_asm};
use core::hint::black_box;

global_asm!(
    ".section .text.reset, \"ax\"",
    ".global reset",
    ".thumb_func",
    "reset:",
    "    ldr r0, =data_start",
    "    ldr r1, =data_end",
    "    ldr r2, =data_image",
    "    ldr r3, =bss_end",
    "1:  cmp r0, r3",
    "    bhs 3f",
    "    movs r4, #0",
    "    cmp r0, r1",
    "    bhs 2f",
    "    ldm r2!, {{r4}}",
    "2:  stm r0!, {{r4}}",
    "    b 1b",
    "3:  bl main",
    "    .ltorg",
);

/// Makes the compiler take all of `value` to be in use.
pub fn keep<T>(value: T) {
    black_box(&value);
}

/// Semihosting's `SYS_EXIT_EXTENDED`.
pub fn exit(status: u32) -> ! {
    const APPLICATION_EXIT: u32 = 0x2_0026;
    // SAFETY: the emulator reads the two words, and stops.
    unsafe {
        asm!("bkpt 0xAB", in("r0") 0x20, in("r1") &[APPLICATION_EXIT, status], options(noreturn))
    }
}

/// Has no memory. It lets `%stack heap` link, and adds nothing to an image that does not allocate.
struct NoHeap;

// SAFETY: it never succeeds, though the compiler cannot tell.
unsafe impl GlobalAlloc for NoHeap {
    unsafe fn alloc(&self, _: Layout) -> *mut u8 {
        black_box(core::ptr::null_mut())
    }

    unsafe fn dealloc(&self, _: *mut u8, _: Layout) {}
}

#[global_allocator]
static ALLOCATOR: NoHeap = NoHeap;

/// Defines a panic handler that links only if nothing calls it.
#[macro_export]
macro_rules! forbid_panics {
    () => {
        #[panic_handler]
        fn panic(_: &::core::panic::PanicInfo) -> ! {
            unsafe extern "C" {
                safe fn this_image_can_panic() -> !;
            }
            this_image_can_panic()
        }
    };
}

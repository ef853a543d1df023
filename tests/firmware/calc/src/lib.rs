//! CALC behind the same C function as Bison's and Lemon's parsers have.
#![no_std]

lalr_rt::include_parser!(mod calc);

#[cfg(by_hand)]
#[allow(dead_code)]
#[path = "../../../bench/src/by_hand.rs"]
mod by_hand;

#[cfg(by_hand)]
#[allow(dead_code)]
mod input {
    pub use crate::calc::Token as Calc;

    /// The parsers by hand name these too.
    #[derive(Clone, Copy, PartialEq)]
    pub enum Json {
        String,
        Number,
        True,
        False,
        Null,
        LBrace,
        RBrace,
        LBracket,
        RBracket,
        Comma,
        Colon,
    }
}

/// # Safety
///
/// `tokens` points to `count` tokens. The program checks by the result that C lays them out as Rust does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn calc(tokens: *const calc::Token, count: usize) -> i32 {
    // SAFETY: as the caller promises.
    let tokens = unsafe { core::slice::from_raw_parts(tokens, count) };
    #[cfg(by_hand)]
    return by_hand::calc(tokens).unwrap_or(-1);
    #[cfg(not(by_hand))]
    calc::parse_tokens(tokens.iter().copied()).unwrap_or_else(|error| {
        // Expected tokens that nothing reads would not be worked out.
        if cfg!(exact) {
            core::hint::black_box(&error);
        }
        -1
    })
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

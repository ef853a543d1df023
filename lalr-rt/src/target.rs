//! What the runtime assumes of the processor. A library cannot see its caller's `opt-level`.

/// On a 64-bit processor a few hundred bytes of code do not count, so there every layout spends
/// them on speed. Anywhere else only `fast` does. The results are the same, and
/// `--cfg lalr_test_small` lets the host's tests show that.
pub const IS_WIDE: bool = cfg!(all(target_pointer_width = "64", not(lalr_test_small)));

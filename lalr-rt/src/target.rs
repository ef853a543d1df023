//! What the runtime assumes of the processor. A library cannot see its caller's `opt-level`.

/// A 64-bit processor predicts branches and has room for code, so code is spent on speed there.
/// Anywhere else, flash comes first. The results are the same, and `--cfg lalr_test_small` lets the
/// host's tests show that.
pub const PREFERS_SPEED: bool = cfg!(all(target_pointer_width = "64", not(lalr_test_small)));

//! Finds a symbol in a row of sorted entries.

use core::hint::select_unpredictable;

use crate::index::{Int, read};
use crate::target::IS_WIDE;

/// In a table with no longer row, halving rows is not worth its code.
const LONG_ROW: usize = 16;

/// Where `symbol` is among the entries from `start` to `end`. No row is longer than `longest_row`.
#[inline(always)]
pub(crate) fn search<S: Int>(
    symbols: &[S],
    (mut start, end): (usize, usize),
    symbol: usize,
    longest_row: usize,
) -> Option<usize> {
    let mut length: usize = end.wrapping_sub(start);
    if longest_row > LONG_ROW {
        let enough: usize = if IS_WIDE { S::LANES } else { 1 };
        while length > enough {
            let middle: usize = start.wrapping_add(length / 2);
            start = select_unpredictable(symbols.get(middle)?.get() <= symbol, middle, start);
            length = length.wrapping_sub(length / 2);
        }
        if IS_WIDE && let Some(word) = S::word(symbols, start) {
            let lane: usize = first_equal::<S>(word, symbol);
            return (lane < length).then_some(start.wrapping_add(lane));
        }
    } else if IS_WIDE {
        // With a constant count the loop is unrolled, and each step's branch is predicted on its own.
        for offset in 0..longest_row {
            let at: usize = start.wrapping_add(offset);
            if at >= end {
                break;
            }
            if read(symbols, at) == symbol {
                return Some(at);
            }
        }
        return None;
    }
    let end: usize = start.wrapping_add(length);
    while start < end {
        if symbols.get(start)?.get() == symbol {
            return Some(start);
        }
        start = start.wrapping_add(1);
    }
    None
}

/// As [`search`], for a symbol that would be among the last few of its row.
#[inline(always)]
pub(crate) fn search_from_end<S: Int>(
    symbols: &[S],
    (start, mut end): (usize, usize),
    symbol: usize,
) -> Option<usize> {
    while end > start {
        end = end.wrapping_sub(1);
        let found: usize = symbols.get(end)?.get();
        if found <= symbol {
            return (found == symbol).then_some(end);
        }
    }
    None
}

/// Compares all the entries in `word` at once, where a scan would cost a mispredicted branch.
/// Returns the first that is `symbol`, or their count.
#[inline(always)]
fn first_equal<S: Int>(word: u64, symbol: usize) -> usize {
    let bits: u32 = const { 8 * size_of::<S>() as u32 };
    let ones: u64 = const { u64::MAX / ((1 << (8 * size_of::<S>())) - 1) };
    let differences: u64 = word ^ ones.wrapping_mul(symbol as u64);
    let equal: u64 =
        differences.wrapping_sub(ones) & !differences & ones.wrapping_shl(bits.wrapping_sub(1));
    // A token that no row has may be too wide for a lane.
    let equal: u64 = if S::narrow(symbol).get() == symbol { equal } else { 0 };
    equal.trailing_zeros().checked_div(bits).unwrap_or(0) as usize
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    /// Lanes of each width, rows at either end of the array, and symbols too wide for a lane.
    fn agrees_with_a_scan<S: Int>() {
        let symbols: [S; 40] = core::array::from_fn(|at| S::narrow(3 * at + 1));
        for start in 0..=40 {
            for end in start..=40 {
                for symbol in (0..125).chain([0x101, 0x1_0001]) {
                    let wanted = (start..end).find(|&at| symbols[at].get() == symbol);
                    for longest_row in [end - start, 40] {
                        assert_eq!(search(&symbols, (start, end), symbol, longest_row), wanted);
                    }
                    assert_eq!(search_from_end(&symbols, (start, end), symbol), wanted);
                }
            }
        }
    }

    #[test]
    fn every_search_agrees_with_a_scan() {
        agrees_with_a_scan::<u8>();
        agrees_with_a_scan::<u16>();
        agrees_with_a_scan::<u32>();
    }
}

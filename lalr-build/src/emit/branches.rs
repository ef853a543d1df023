//! Choices among a few arms, as conditional branches.
//!
//! A `match` becomes an indirect jump, which many processors predict far worse than a few tests.
//! Where the arms are many, the jump is the cheaper.

use super::writer::Writer;

const MOST_IN_TREE: usize = 48;
const MOST_IN_CHAIN: usize = 6;

pub fn alternatives(numbers: &[usize]) -> String {
    numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(" | ")
}

/// Runs the code of the arm that has the value of `selector`, which is sure to be in one.
pub fn choose(selector: &str, arms: &[(Vec<usize>, Writer)], out: &mut Writer) {
    let Some(((_, last), tested)) = arms.split_last() else { return };
    if tested.is_empty() {
        return out.append(last.clone());
    }
    if arms.len() > MOST_IN_CHAIN {
        return out.block(&format!("match {selector}"), |out| {
            for (numbers, code) in tested {
                out.arm(&alternatives(numbers), code);
            }
            out.arm("_", last);
        });
    }
    let largest = arms.iter().flat_map(|(numbers, _)| numbers).copied().max().unwrap_or(0);
    for (at, (numbers, code)) in tested.iter().enumerate() {
        let test = is_among(selector, numbers, largest);
        let body = |out: &mut Writer| {
            out.comment(&format!("for {}", alternatives(numbers)));
            out.append(code.clone());
        };
        if at == 0 {
            out.block(&format!("if {test}"), body);
        } else {
            out.chain(&format!("else if {test}"), body);
        }
    }
    out.chain("else", |out| out.append(last.clone()));
}

/// A test in a set of bits, for a `selector` of at most `largest`.
fn is_among(selector: &str, numbers: &[usize], largest: usize) -> String {
    if largest < 63 {
        let set = numbers.iter().fold(0_u64, |set, number| set | 1 << number);
        return format!("__rt::among::<{set:#x}>({selector})");
    }
    let mut words = vec![0_u32; largest / 32 + 1];
    numbers.iter().for_each(|number| words[number / 32] |= 1 << (number % 32));
    format!("__rt::among_many(&{words:?}, {selector})")
}

/// Runs the code of the last arm whose number is at most `selector`, or the first. `arms` are sorted.
pub fn search(selector: &str, arms: &[(usize, Writer)], out: &mut Writer) {
    match arms {
        [] => {}
        [(_, only)] => out.append(only.clone()),
        [.., (_, last)] if arms.len() > MOST_IN_TREE => jump(selector, arms, last, out),
        _ => {
            let (low, high) = arms.split_at(arms.len() / 2);
            out.block(&format!("if {selector} < {}", high[0].0), |out| search(selector, low, out));
            out.chain("else", |out| search(selector, high, out));
        }
    }
}

/// As `search`, but by a jump where flash comes first. The last arm only marks the end of the rest,
/// and has their most common code.
pub fn dispatch(selector: &str, arms: &[(usize, Writer)], out: &mut Writer) {
    let [tested @ .., (_, common)] = arms else { return };
    if (2..=MOST_IN_TREE).contains(&tested.len()) {
        out.block("if __PREFERS_SPEED", |out| search(selector, tested, out));
        out.chain("else", |out| jump(selector, arms, common, out));
    } else {
        jump(selector, arms, common, out);
    }
}

/// A `match` whose last arm is `otherwise`, for the last of `arms` and all that have that code.
fn jump(selector: &str, arms: &[(usize, Writer)], otherwise: &Writer, out: &mut Writer) {
    out.block(&format!("match {selector}"), |out| {
        for (at, (first, code)) in arms.iter().enumerate() {
            if code != otherwise {
                // A range would be tested before the jump, and not be part of its table.
                let numbers: Vec<usize> = (*first..arms[at + 1].0).collect();
                out.arm(&alternatives(&numbers), code);
            }
        }
        out.arm("_", otherwise);
    });
}

/// An expression that says whether `selector` is one of `numbers`.
pub fn is_one_of(selector: &str, numbers: &[usize]) -> String {
    if numbers.is_empty() {
        "false".to_owned()
    } else {
        format!("::core::matches!({selector}, {})", alternatives(numbers))
    }
}

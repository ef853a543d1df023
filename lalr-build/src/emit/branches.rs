//! Choices among a few arms, as conditional branches.
//!
//! A `match` becomes an indirect jump, which many processors predict far worse than a few tests.
//! Where the arms are many, the jump is the cheaper.

use super::text::line;

const MOST_IN_TREE: usize = 48;
const MOST_IN_CHAIN: usize = 6;

pub fn indented(code: &str) -> String {
    code.lines().map(|text| format!("    {text}\n")).collect()
}

pub fn alternatives(numbers: &[usize]) -> String {
    numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(" | ")
}

/// Runs the code of the arm that has the value of `subject`, which is sure to be in one.
pub fn choose(subject: &str, arms: &[(Vec<usize>, String)]) -> String {
    let Some(((_, last), tested)) = arms.split_last() else { return String::new() };
    let mut out = String::new();
    if tested.is_empty() {
        return last.clone();
    }
    if arms.len() > MOST_IN_CHAIN {
        for (numbers, code) in tested {
            line!(out, "{} => {{\n{}}}", alternatives(numbers), indented(code));
        }
        return format!(
            "match {subject} {{\n{}}}\n",
            indented(&format!("{out}_ => {{\n{}}}", indented(last)))
        );
    }
    let largest = arms.iter().flat_map(|(numbers, _)| numbers).copied().max().unwrap_or(0);
    for (numbers, code) in tested {
        let test = if largest < 63 {
            format!(
                "among::<{:#x}>({subject})",
                numbers.iter().fold(0_u64, |set, number| set | 1 << number)
            )
        } else {
            let mut words = vec![0_u32; largest / 32 + 1];
            numbers.iter().for_each(|number| words[number / 32] |= 1 << (number % 32));
            format!("among_many(&{words:?}, {subject})")
        };
        out +=
            &format!("if __rt::{test} {{ // {}\n{}}} else ", alternatives(numbers), indented(code));
    }
    out + &format!("{{\n{}}}\n", indented(last))
}

/// Runs the code of the last arm whose number is at most `subject`, or the first. `arms` are sorted.
pub fn search(subject: &str, arms: &[(usize, String)]) -> String {
    match arms.split_at(arms.len() / 2) {
        (_, [.., (_, last)]) if arms.len() > MOST_IN_TREE => jump(subject, arms, last),
        ([], arms) => arms.first().map(|(_, code)| code.clone()).unwrap_or_default(),
        (low, high) => format!(
            "if {subject} < {} {{\n{}}} else {{\n{}}}\n",
            high[0].0,
            indented(&search(subject, low)),
            indented(&search(subject, high))
        ),
    }
}

/// As `search`, but by a jump where flash comes first. The last arm only marks the end of the rest,
/// and has their most common code.
pub fn dispatch(subject: &str, arms: &[(usize, String)]) -> String {
    let [tested @ .., (_, common)] = arms else { return String::new() };
    let jump: String = jump(subject, arms, common);
    if !(2..=MOST_IN_TREE).contains(&tested.len()) {
        return jump;
    }
    format!(
        "if __rt::PREFERS_SPEED {{\n{}}} else {{\n{}}}\n",
        indented(&search(subject, tested)),
        indented(&jump)
    )
}

/// A `match` whose last arm is `otherwise`, for the last of `arms` and all that have that code.
fn jump(subject: &str, arms: &[(usize, String)], otherwise: &str) -> String {
    let mut out = String::new();
    for (at, (first, code)) in arms.iter().enumerate() {
        if code != otherwise {
            // A range would be tested before the jump, and not be part of its table.
            let numbers: Vec<usize> = (*first..arms[at + 1].0).collect();
            line!(out, "{} => {{\n{}}}", alternatives(&numbers), indented(code));
        }
    }
    line!(out, "_ => {{\n{}}}", indented(otherwise));
    format!("match {subject} {{\n{}}}\n", indented(&out))
}

/// An expression that says whether `subject` is one of `numbers`.
pub fn is_one_of(subject: &str, numbers: &[usize]) -> String {
    if numbers.is_empty() {
        "false".to_owned()
    } else {
        format!("::core::matches!({subject}, {})", alternatives(numbers))
    }
}

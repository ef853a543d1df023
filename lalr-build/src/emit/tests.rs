//! Whole modules. `UPDATE_EXPECT=1 cargo test -p lalr-build --lib snapshot` renews the snapshots.

use std::fs;
use std::path::{Path, PathBuf};

use crate::base::options::{Algorithm, Layout, Options};
use crate::base::source::Source;
use crate::driver::pipeline::{self, Purpose};

const BACK_ENDS: [(&str, Algorithm, Layout); 5] = [
    ("plain", Algorithm::Lalr, Layout::Plain),
    ("compact", Algorithm::Lalr, Layout::Compact),
    ("fast", Algorithm::Lalr, Layout::Fast),
    ("ll1", Algorithm::Ll1, Layout::Compact),
    ("descent", Algorithm::Descent, Layout::Compact),
];

fn generate(source: &Source, algorithm: Algorithm, layout: Layout) -> Option<String> {
    let options =
        Options { algorithm: Some(algorithm), layout: Some(layout), ..Options::default() };
    pipeline::run(source, options, Purpose::Generate).module
}

fn read(path: &Path) -> Source {
    Source::decode(path.file_name().unwrap().to_str().unwrap(), &fs::read(path).unwrap())
}

#[test]
fn each_back_end_writes_its_snapshot() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots");
    let sums = BACK_ENDS.map(|back_end| ("sums", back_end));
    for (grammar, (name, algorithm, layout)) in sums.into_iter().chain([("device", BACK_ENDS[1])]) {
        let module = generate(&read(&folder.join(format!("{grammar}.y"))), algorithm, layout);
        let snapshot = folder.join(format!("{grammar}_{name}.snap"));
        expect_test::expect_file![snapshot].assert_eq(&module.unwrap());
    }
}

/// The grammars under `folder`, but for those that are meant to be faulty.
fn grammars(folder: &Path, found: &mut Vec<PathBuf>) {
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_string_lossy();
        if name.ends_with(".y") || name.ends_with(".bnf") {
            found.push(path);
        } else if path.is_dir()
            && !name.starts_with('.')
            && !["target", "diagnostics", "corpus"].contains(&&*name)
        {
            grammars(&path, found);
        }
    }
}

/// Holds each line of ours to 140 columns, and to one level deeper than the line that opened its
/// brackets. A line that is not ours must be the user's.
fn check_layout(module: &str, source: &Source, context: &str) {
    let mut open: Vec<usize> = Vec::new();
    let mut in_user_code = false;
    for line in module.lines().filter(|line| !line.is_empty()) {
        let text = line.trim_start();
        let is_too_wide = |line: &str| line.chars().count() > 140;
        assert!(!is_too_wide(line) || source.text.lines().any(is_too_wide), "{context}: {line}");
        in_user_code &= text != "pub(super) mod __parser {";
        let indent = line.len() - text.len();
        if in_user_code {
            assert!(
                indent > 0 || source.text.contains(&text[..text.len().min(8)]),
                "{context}: {line}"
            );
            continue;
        }
        in_user_code = text == "mod __actions {";
        let ends_head = matches!(text, "{" | "{}") && open.last() == Some(&indent);
        if text.starts_with(['}', ']', ')', '>']) || ends_head {
            assert_eq!(open.pop(), Some(indent), "{context}: {line}");
        } else if let Some(&outer) = open.last().filter(|_| !text.starts_with("//")) {
            // Deep levels take less, and the rest of a string takes one more.
            let steps = if outer < 56 { 4..=8 } else { 0..=4 };
            assert!(
                indent.checked_sub(outer).is_some_and(|step| steps.contains(&step)),
                "{context}: {line}"
            );
        }
        if !text.starts_with("//") && (text.ends_with(['{', '[', '(', '<']) || text == "where") {
            open.push(indent);
        }
    }
    assert!(open.is_empty(), "{context}");
}

#[test]
fn every_module_of_the_project_is_indented_and_narrow() {
    let mut paths = Vec::new();
    grammars(&Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), &mut paths);
    let mut checked = [0; BACK_ENDS.len()];
    for source in paths.iter().map(|path| read(path)) {
        for (count, (name, algorithm, layout)) in checked.iter_mut().zip(BACK_ENDS) {
            let Some(module) = generate(&source, algorithm, layout) else { continue };
            check_layout(&module, &source, &format!("{}, {name}", source.name));
            *count += 1;
        }
    }
    assert!(checked.iter().all(|&count| count >= 3), "{checked:?}");
}

#[test]
fn many_keywords_and_deep_states_stay_narrow() {
    let keywords = |count: usize| {
        (0..count).map(|at| format!("\"key{at}\" ';'")).collect::<Vec<_>>().join("\n| ")
    };
    let deep = "\"abcdefghijklmnopqrstuv\" | \"abcdefghijklmnopqrstuw\"".to_owned();
    for alternatives in [keywords(60), keywords(500), deep] {
        let source =
            Source::new("wide.y", &format!("%%\ns : k '.' | '(' s ')' ;\nk : {alternatives} ;"));
        for algorithm in [Algorithm::Lalr, Algorithm::Ll1, Algorithm::Descent] {
            let module = generate(&source, algorithm, Layout::Fast).unwrap();
            check_layout(&module, &source, algorithm.name());
        }
    }
}

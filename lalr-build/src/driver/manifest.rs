//! Reads `[package.metadata.lalr]`.

use std::path::{Component, Path, PathBuf};

use crate::base::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::base::limits;
use crate::base::options::{Algorithm, Layout, Options, Stack};
use crate::base::problem::Problem;
use crate::base::source::Source;
use crate::driver::error::{Error, Result};
use crate::driver::files;
use crate::driver::toml::{self, Node, Table, Value};

/// The options of one package.
#[derive(Clone, Debug, Default)]
pub struct Manifest {
    package: PathBuf,
    for_all: Options,
    /// By path, relative to the package.
    pub grammars: Vec<(PathBuf, Options)>,
}

/// One grammar's table has all but the last.
const KEYS: [&str; 6] =
    ["algorithm", "layout", "stack", "max-table-bytes", "max-stack-depth", "grammars"];

impl Manifest {
    /// Reads the `Cargo.toml` in the folder `package`.
    pub fn read(package: &Path) -> Result<Self> {
        let source = files::read(&package.join("Cargo.toml"), "Cargo.toml")?;
        let mut reader = Reader {
            manifest: Self { package: package.to_owned(), ..Self::default() },
            diagnostics: Diagnostics::default(),
        };
        match toml::parse(&source.text) {
            Ok(document) => reader.document(&document),
            Err(fault) => reader.diagnostics.push(fault),
        }
        reader.finish(&source)
    }

    /// The options for the grammar at `path`, which is absolute or relative to the package.
    pub fn options(&self, path: &Path) -> Options {
        let wanted = identity(&self.package.join(path));
        let own =
            self.grammars.iter().find(|(path, _)| identity(&self.package.join(path)) == wanted);
        own.map_or(self.for_all, |(_, own)| own.or(self.for_all))
    }
}

/// What is the same for all spellings of one file's path.
pub fn identity(path: &Path) -> PathBuf {
    portable(path)
        .canonicalize()
        .unwrap_or_else(|_| path.components().filter(|part| *part != Component::CurDir).collect())
}

/// A path written on Windows names the same file elsewhere, unless a file really has that name.
pub fn portable(path: &Path) -> PathBuf {
    match path.to_str() {
        Some(text) if !cfg!(windows) && text.contains('\\') && !path.exists() => {
            text.replace('\\', "/").into()
        }
        _ => path.to_owned(),
    }
}

struct Reader {
    manifest: Manifest,
    diagnostics: Diagnostics,
}

impl Reader {
    fn finish(self, source: &Source) -> Result<Manifest> {
        if self.diagnostics.len() == 0 {
            return Ok(self.manifest);
        }
        Err(Error::new(self.diagnostics.render(source, Severity::Error, Severity::Error, false)))
    }

    fn document(&mut self, document: &Node) {
        let metadata: Option<&Node> = document.get("package").and_then(|node| node.get("metadata"));
        let Some(section) = metadata.and_then(|node| node.get("lalr")) else { return };
        self.manifest.for_all = self.options(section, &KEYS);
        let Some(grammars) = section.get("grammars").and_then(|node| self.table(node)) else {
            return;
        };
        for (key, node) in grammars.iter() {
            let path: PathBuf = PathBuf::from(key);
            if portable(&self.manifest.package.join(&path)).is_file() {
                let options: Options = self.options(node, &KEYS[..KEYS.len() - 1]);
                self.manifest.grammars.push((path, options));
            } else {
                let fault: Diagnostic = Diagnostic::error(
                    Problem::Manifest,
                    node.key,
                    format!("the package has no file `{key}`"),
                );
                self.diagnostics.push(fault.help(
                    "the key is the grammar's path in quotes, as in `grammars.\"src/expr.y\"`",
                ));
            }
        }
    }

    fn table<'a>(&mut self, node: &'a Node) -> Option<&'a Table> {
        if let Value::Table(table) = &node.value {
            return Some(table);
        }
        self.expected(node, "a table");
        None
    }

    fn expected(&mut self, node: &Node, what: &str) {
        self.diagnostics.push(Diagnostic::error(
            Problem::Manifest,
            node.span,
            format!("expected {what}"),
        ));
    }

    fn options(&mut self, section: &Node, keys: &[&str]) -> Options {
        const MOST: usize = u32::MAX as usize;
        let mut options: Options = Options::default();
        let Some(table) = self.table(section) else { return options };
        for (key, node) in table.iter() {
            match key.as_str() {
                "algorithm" => options.algorithm = self.choice(node, &Algorithm::NAMES),
                "layout" => options.layout = self.choice(node, &Layout::NAMES),
                "stack" if node.as_str() == Some("heap") => options.stack = Some(Stack::Heap),
                "stack" => {
                    options.stack =
                        self.number(node, limits::CAPACITY, ", or \"heap\"").map(Stack::Fixed)
                }
                "max-table-bytes" => options.max_table_bytes = self.number(node, MOST, ""),
                "max-stack-depth" => options.max_stack_depth = self.number(node, MOST, ""),
                key if keys.contains(&key) => {}
                key => {
                    let fault: Diagnostic = Diagnostic::error(
                        Problem::Manifest,
                        node.key,
                        format!("unknown key `{key}`"),
                    )
                    .help(format!("the keys are {}", keys.join(", ")));
                    self.diagnostics.push(fault.suggest(key, keys.iter().copied()));
                }
            }
        }
        options
    }

    fn choice<T: Copy>(&mut self, node: &Node, choices: &[(&str, T)]) -> Option<T> {
        let mut quoted: Vec<String> = Vec::new();
        for &(name, choice) in choices {
            if node.as_str() == Some(name) {
                return Some(choice);
            }
            quoted.push(format!("{name:?}"));
        }
        self.expected(node, &format!("one of {}", quoted.join(", ")));
        None
    }

    fn number(&mut self, node: &Node, most: usize, otherwise: &str) -> Option<usize> {
        if let Value::Count(number @ 1..) = node.value
            && number <= most
        {
            return Some(number);
        }
        self.expected(node, &format!("a number from 1 to {most}{otherwise}"));
        None
    }
}

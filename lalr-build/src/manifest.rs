//! Reads `[package.metadata.lalr]`.

use std::path::{Component, Path, PathBuf};

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::diagnostic::{Diagnostic, Diagnostics, Severity};
use crate::error::{Error, Result};
use crate::lean::CollectVec;
use crate::options::{Algorithm, Layout, Options, Stack};
use crate::source::{Source, Span};
use crate::{files, limits};

/// The options of one package.
#[derive(Clone, Debug, Default)]
pub struct Manifest {
    package: PathBuf,
    for_all: Options,
    /// By path, relative to the package.
    pub grammars: Vec<(PathBuf, Options)>,
}

type Value<'a> = Spanned<DeValue<'a>>;

const KEYS: [&str; 5] = ["algorithm", "layout", "stack", "max-table-bytes", "max-stack-depth"];

impl Manifest {
    /// Reads the `Cargo.toml` in the folder `package`.
    pub fn read(package: &Path) -> Result<Self> {
        let source = files::read(&package.join("Cargo.toml"), "Cargo.toml")?;
        let mut reader = Reader {
            manifest: Self { package: package.to_owned(), ..Self::default() },
            diagnostics: Diagnostics::default(),
        };
        match DeTable::parse(&source.text) {
            Ok(document) => reader.document(document.get_ref()),
            Err(fault) => {
                reader.fault(fault.span().unwrap_or_default(), fault.message().to_owned())
            }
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

fn span(range: std::ops::Range<usize>) -> Span {
    Span::new(range.start, range.end)
}

impl Reader {
    fn fault(&mut self, place: std::ops::Range<usize>, message: String) {
        self.diagnostics.push(Diagnostic::error(span(place), message));
    }

    fn finish(self, source: &Source) -> Result<Manifest> {
        match self.diagnostics.len() {
            0 => Ok(self.manifest),
            _ => Err(Error::new(self.diagnostics.render(
                source,
                Severity::Error,
                Severity::Error,
                false,
            ))),
        }
    }

    fn document(&mut self, document: &DeTable) {
        let metadata = document.get("package").and_then(|table| table.get_ref().get("metadata"));
        let Some(section) = metadata.and_then(|table| table.get_ref().get("lalr")) else { return };
        self.manifest.for_all = self.options(section, Some("grammars"));
        let Some(grammars) =
            section.get_ref().get("grammars").and_then(|grammars| self.table(grammars))
        else {
            return;
        };
        for (key, value) in grammars {
            let path = PathBuf::from(key.get_ref().as_ref());
            if portable(&self.manifest.package.join(&path)).is_file() {
                let options = self.options(value, None);
                self.manifest.grammars.push((path, options));
            } else {
                let fault = Diagnostic::error(
                    span(key.span()),
                    format!("the package has no file `{}`", path.display()),
                );
                self.diagnostics.push(fault.help(
                    "the key is the grammar's path in quotes, as in `grammars.\"src/expr.y\"`",
                ));
            }
        }
    }

    fn table<'v, 'i>(&mut self, value: &'v Value<'i>) -> Option<&'v DeTable<'i>> {
        let table = value.get_ref().as_table();
        if table.is_none() {
            self.fault(value.span(), "expected a table".to_owned());
        }
        table
    }

    fn options(&mut self, section: &Value, other_key: Option<&str>) -> Options {
        let mut options = Options::default();
        for (key, value) in self.table(section).into_iter().flatten() {
            match key.get_ref().as_ref() {
                "algorithm" => options.algorithm = self.choice(value, &Algorithm::NAMES),
                "layout" => options.layout = self.choice(value, &Layout::NAMES),
                "stack" if value.get_ref().as_str() == Some("heap") => {
                    options.stack = Some(Stack::Heap)
                }
                "stack" => {
                    options.stack =
                        self.number(value, limits::CAPACITY, ", or \"heap\"").map(Stack::Fixed)
                }
                "max-table-bytes" => {
                    options.max_table_bytes = self.number(value, u32::MAX as usize, "")
                }
                "max-stack-depth" => {
                    options.max_stack_depth = self.number(value, u32::MAX as usize, "")
                }
                name if Some(name) == other_key => {}
                name => {
                    let known: Vec<&str> = KEYS.into_iter().chain(other_key).collect_vec();
                    let fault =
                        Diagnostic::error(span(key.span()), format!("unknown key `{name}`"));
                    self.diagnostics.push(
                        fault
                            .help(format!("the keys are {}", known.join(", ")))
                            .suggest(name, known),
                    );
                }
            }
        }
        options
    }

    fn choice<T: Copy>(&mut self, value: &Value, names: &[(&str, T)]) -> Option<T> {
        let chosen = names.iter().find(|(name, _)| Some(*name) == value.get_ref().as_str());
        if chosen.is_none() {
            let quoted: Vec<String> =
                names.iter().map(|(name, _)| format!("{name:?}")).collect_vec();
            self.fault(value.span(), format!("expected one of {}", quoted.join(", ")));
        }
        chosen.map(|&(_, chosen)| chosen)
    }

    fn number(&mut self, value: &Value, most: usize, otherwise: &str) -> Option<usize> {
        let number = value
            .get_ref()
            .as_integer()
            .and_then(|digits| usize::from_str_radix(digits.as_str(), digits.radix()).ok());
        let number = number.filter(|number| (1..=most).contains(number));
        if number.is_none() {
            self.fault(value.span(), format!("expected a number from 1 to {most}{otherwise}"));
        }
        number
    }
}

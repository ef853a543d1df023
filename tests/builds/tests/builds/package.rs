//! A user's package in a scratch folder.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const BUILD_SCRIPT: &str = env!("CARGO_BIN_EXE_build-script");

pub struct Package {
    pub root: PathBuf,
}

/// What a build script did.
#[derive(Debug, PartialEq)]
pub struct Run {
    pub succeeded: bool,
    pub directives: String,
    pub errors: String,
}

impl Package {
    pub fn new(name: &str) -> Self {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("packages").join(name);
        let _ = fs::remove_dir_all(&root);
        fs::create_dir_all(root.join("out")).unwrap();
        let package = Self { root };
        package.write("Cargo.toml", "[package]\n");
        package
    }

    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        let path = self.root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    /// Runs `command` as Cargo runs a build script.
    pub fn run(&self, command: &mut Command) -> Run {
        let Output { status, stdout, stderr } = command
            .current_dir(&self.root)
            .env("CARGO_MANIFEST_DIR", &self.root)
            .env("OUT_DIR", self.root.join("out"))
            .output()
            .unwrap();
        let errors = String::from_utf8(stderr).unwrap();
        assert!(matches!(status.code(), Some(0 | 1)), "{status}: {errors}");
        Run { succeeded: status.success(), directives: String::from_utf8(stdout).unwrap(), errors }
    }

    /// On Linux, the build script gets 1 GiB of address space, and the 1 MiB of stack that it has
    /// on Windows.
    pub fn build(&self, grammars: &[&str]) -> Run {
        if cfg!(target_os = "linux") {
            let limited =
                ["-c", "ulimit -v 1048576 && ulimit -s 1024 && exec \"$0\" \"$@\"", BUILD_SCRIPT];
            return self.run(Command::new("sh").args(limited).args(grammars));
        }
        self.run(Command::new(BUILD_SCRIPT).args(grammars))
    }

    /// The module for a grammar, or else the error.
    pub fn generate(&self, grammar: impl AsRef<[u8]>) -> Result<String, String> {
        self.write("grammar.y", grammar);
        let run = self.build(&["grammar.y"]);
        fs::read_to_string(self.root.join("out/grammar.rs")).map_err(|_| run.diagnostics())
    }

    /// The names of the files in `OUT_DIR`.
    pub fn outputs(&self) -> Vec<String> {
        let entries = fs::read_dir(self.root.join("out")).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

impl Run {
    /// The warnings as Cargo shows them, or the errors without the line that names the grammar.
    pub fn diagnostics(&self) -> String {
        let warnings = self.directives.lines().filter_map(|l| l.strip_prefix("cargo::warning="));
        let warnings = warnings.map(|line| format!("warning: {line}").trim_end().to_owned() + "\n");
        warnings.collect::<String>() + self.errors.split_once("\n\n").map_or("", |(_, rest)| rest)
    }
}

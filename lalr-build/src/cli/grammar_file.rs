//! Reads a grammar, with the options that its package gives it.

use std::path::Path;

use super::Outcome;
use super::arguments::Scope;
use super::workspace::{self, Location};
use crate::base::options::Options;
use crate::base::source::Source;
use crate::driver::includes;

pub struct GrammarFile {
    pub location: Location,
    pub source: Source,
    /// The caller's, and then the manifest's.
    pub options: Options,
}

impl GrammarFile {
    pub fn read(location: Location, options: Options) -> Outcome<Self> {
        let source = includes::read(&location.path, &location.path.to_string_lossy(), &mut |_| {})?;
        let options = options.or(location.options()?);
        Ok(Self { location, source, options })
    }

    /// The file that was named, or else the only one that can be meant.
    pub fn choose(named: Option<&Path>, scope: &Scope, options: Options) -> Outcome<Self> {
        match named {
            Some(path) => Self::read(Location::of(path), options),
            None => Self::read(workspace::only_grammar(scope)?, options),
        }
    }
}

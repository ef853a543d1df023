//! Reads a grammar with the files that it includes.

use std::path::{Path, PathBuf};

use crate::base::index::IdVec;
use crate::base::limits;
use crate::base::source::{FileId, Source};
use crate::driver::error::Result;
use crate::driver::{files, manifest};
use crate::syntax;

/// `watch` is told of each included file before that is read. One that cannot be read is noted in
/// the source, and reported at its `%include`.
pub fn read(path: &Path, name: &str, watch: &mut dyn FnMut(&Path)) -> Result<Source> {
    let source = files::read(path, name)?;
    let paths = vec![path.to_owned()].into();
    let mut loader = Loader { source, paths, identities: vec![manifest::identity(path)].into() };
    if !syntax::is_bnf(name) {
        loader.follow(FileId::MAIN, watch);
    }
    Ok(loader.source)
}

struct Loader {
    source: Source,
    paths: IdVec<FileId, PathBuf>,
    /// Two paths may lead to one file.
    identities: IdVec<FileId, PathBuf>,
}

impl Loader {
    fn follow(&mut self, from: FileId, watch: &mut dyn FnMut(&Path)) {
        for written in syntax::included_paths(self.source.text_of(from)) {
            let link = (from, written);
            if !self.source.links.contains_key(&link) {
                let outcome = self.load(from, &link.1, watch);
                self.source.links.insert(link, outcome);
            }
        }
    }

    fn load(
        &mut self,
        from: FileId,
        written: &str,
        watch: &mut dyn FnMut(&Path),
    ) -> std::result::Result<FileId, String> {
        let path = manifest::portable(&self.paths[from].with_file_name("").join(written));
        let identity = manifest::identity(&path);
        if let Some((known, _)) = self.identities.enumerate().find(|(_, known)| **known == identity)
        {
            return Ok(known);
        }
        if self.paths.len() > limits::INCLUDES {
            return Err(format!("there are more files than the limit of {}", limits::INCLUDES));
        }
        if syntax::is_bnf(written) {
            return Err("it is BNF".to_owned());
        }
        watch(&path);
        let metadata = path.metadata().map_err(|cause| cause.to_string())?;
        // A pipe or a device might never end.
        if !metadata.is_file() {
            return Err("it is not a file".to_owned());
        }
        let room = limits::FILE_BYTES.saturating_sub(self.source.text.len());
        let bytes = files::read_up_to(&path, room).map_err(|cause| cause.to_string())?;
        if bytes.len() >= room {
            return Err(format!(
                "the files are larger than the limit of {} bytes",
                limits::FILE_BYTES
            ));
        }
        let name = name_beside(self.source.name_of(from), written);
        let file = self.source.append(&Source::decode(&name, &bytes));
        self.paths.push(path);
        self.identities.push(identity);
        self.follow(file, watch);
        Ok(file)
    }
}

/// What messages call the file that is `written` in the one called `includer`.
fn name_beside(includer: &str, written: &str) -> String {
    let folder = includer.rfind(['/', '\\']).filter(|_| !Path::new(written).is_absolute());
    format!("{}{written}", &includer[..folder.map_or(0, |at| at + 1)])
}

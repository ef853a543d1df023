//! Extracts an included file in the place of its `%include`, so that what a grammar may say only
//! once is judged over all its files.

use super::Extractor;
use crate::base::diagnostic::Diagnostic;
use crate::base::index::Id;
use crate::base::problem::Problem;
use crate::base::source::FileId;
use crate::syntax::token::Token;
use crate::syntax::tree::Leaf;
use crate::syntax::{Key, Read};

impl Extractor<'_> {
    pub(super) fn include(&mut self, leaf: &Leaf) -> Read<()> {
        let Token::Symbol(Key::String(path)) = &leaf.token else { return Ok(()) };
        let (source, path) = (self.source, String::from_utf8_lossy(path).into_owned());
        let fault = |message: String| Diagnostic::error(Problem::Include, leaf.span, message);
        let file = match source.links.get(&(source.file_at(leaf.span.start), path.clone())) {
            Some(Ok(file)) => *file,
            Some(Err(cause)) => return Err(fault(format!("cannot include `{path}`: {cause}"))),
            None => {
                return Err(fault(format!("cannot include `{path}` in a text that is no file")));
            }
        };
        if let Some(first) = self.open_files.iter().position(|&open| open == file) {
            let cycle = self.open_files[first..].iter().chain([&file]);
            let names: Vec<&str> = cycle.map(|&open| source.name_of(open)).collect();
            return Err(fault(format!("`{}` includes itself", names[0])).note(names.join(" → ")));
        }
        if !self.file.includes.have(source.span_of(file)) {
            self.file.includes.0.push((source.span_of(file), leaf.span.start));
            self.included_items(file);
        }
        Ok(())
    }

    fn included_items(&mut self, file: FileId) {
        let outer = (self.tree, self.in_rules);
        (self.tree, self.in_rules) = (&self.trees[file.index()], false);
        self.open_files.push(file);
        self.items();
        self.note_comma();
        self.open_files.pop();
        (self.tree, self.in_rules) = outer;
    }
}

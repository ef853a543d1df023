//! Steps through text.

pub trait Cursor<'text> {
    /// What has not been read.
    fn rest(&self) -> &'text str;

    fn advance(&mut self, bytes: usize);

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.advance(if found { prefix.len() } else { 0 });
        found
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'text str {
        let taken = leading(self.rest(), &is_wanted);
        self.advance(taken.len());
        taken
    }
}

/// The wanted characters that `text` begins with.
pub fn leading<'text>(text: &'text str, is_wanted: &dyn Fn(char) -> bool) -> &'text str {
    for (at, character) in text.char_indices() {
        if !is_wanted(character) {
            return &text[..at];
        }
    }
    text
}

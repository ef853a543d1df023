//! The part of `names` that warns of spellings which are one token in grmtools, and two here.

use std::collections::HashSet;

use super::draft::Draft;
use crate::base::diagnostic::{Diagnostic, Diagnostics};
use crate::base::problem::Problem;
use crate::syntax::{Key, Language, Mention};

pub fn check(in_rules: &[&Mention], draft: &Draft, diagnostics: &mut Diagnostics) {
    if draft.settings.language == Language::Foreign || draft.settings.is_bnf {
        return;
    }
    let used: HashSet<_> =
        in_rules.iter().filter_map(|one| draft.spellings.get(&one.key)).collect();
    // An alias is meant to be the token that it is declared for.
    let unnamed = |key: &Key| {
        draft.spellings.get(key).copied().filter(|&it| draft.tokens[it].identifier.is_none())
    };
    let mut seen = HashSet::new();
    for Mention { key, spelling, span } in in_rules {
        let (text, twin) = match key {
            Key::String(text) => (text, Key::Character(text.clone())),
            Key::Character(text) => (text, Key::String(text.clone())),
            Key::Name(_) => continue,
        };
        if unnamed(key).is_none() || !seen.insert(text) {
            continue;
        }
        let name = String::from_utf8_lossy(text).into_owned();
        let named = draft.spellings.get(&Key::Name(name.clone()));
        if named.is_some_and(|it| !used.contains(it) && draft.tokens[*it].identifier.is_some()) {
            let message =
                format!("`{spelling}` stands for that text, and not for the token `{name}`");
            let found = Diagnostic::warning(Problem::TwoSpellings, *span, message);
            diagnostics.push(found.help("drop the quotes").edit(*span, name));
        } else if let Some(other) = unnamed(&twin).map(|other| &draft.tokens[other]) {
            let message = format!("`{spelling}` and `{}` are two tokens", other.name);
            let found = Diagnostic::warning(Problem::TwoSpellings, *span, message);
            diagnostics
                .push(found.label(other.span, "the other").help("use the same quotes everywhere"));
        }
    }
}

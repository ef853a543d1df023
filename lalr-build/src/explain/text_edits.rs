//! Turns a fix that was tried on a copy of the grammar into edits of the user's file.
//!
//! The places are found by a simple look at the text around each rule. The edited text is then read
//! again, and the edits are offered only if it gives the grammar that was tried. No edit changes the
//! symbols of a rule that has code or a value: what its action should become is for the user to say.

use super::edit::{EditedGrammar, directive, precedence_text};
use super::words::{right_text, rule_text};
use crate::base::diagnostic::{Diagnostics, TextEdit, apply};
use crate::base::sorted::{Sort, SortedMap, SortedSet};
use crate::base::source::{FileId, Source, Span};
use crate::grammar::{Grammar, Lexeme, Nonterminal, Origin, Rule, Symbol};
use crate::lower;
use crate::syntax::{self, Braces};

/// The edits in the order of the file, if a program can make them. `grammar` is that of `source`.
pub fn find(source: &Source, grammar: &Grammar, edited: &EditedGrammar) -> Option<Vec<TextEdit>> {
    let mut editor =
        Editor { text: &source.text, old: grammar, new: &edited.grammar, edits: Vec::new() };
    editor.declare(&edited.declarations)?;
    for (id, info) in grammar.nonterminals.enumerate() {
        if info.origin == Origin::Written {
            editor.rewrite(id)?;
        }
    }
    let mut edits = editor.edits;
    edits.order_by_key(|edit| edit.span);
    let result = read(&source.with_main_text(&apply(source.text_of(FileId::MAIN), &edits)?))?;
    is_same(&result, &edited.grammar).then_some(edits)
}

struct Editor<'a> {
    text: &'a str,
    old: &'a Grammar,
    new: &'a Grammar,
    edits: Vec<TextEdit>,
}

impl Editor<'_> {
    fn replace(&mut self, start: usize, end: usize, text: String) {
        self.edits.push(TextEdit { span: Span::new(start, end), text });
    }

    /// Where `word` begins, if only white space lies between it and `offset`.
    fn start_of(&self, word: &str, offset: usize) -> Option<usize> {
        Some(self.text[..offset].trim_end().strip_suffix(word)?.len())
    }

    /// Where `word` ends, if only white space lies between `offset` and it.
    fn end_of(&self, word: &str, offset: usize) -> Option<usize> {
        Some(self.text.len() - self.text[offset..].trim_start().strip_prefix(word)?.len())
    }

    /// Puts `lines` last among the declarations, and takes their tokens out of any earlier level.
    fn declare(&mut self, lines: &[String]) -> Option<()> {
        if lines.is_empty() {
            return Some(());
        }
        for (id, token) in self.old.terminals.enumerate() {
            if let Some(old) = token.precedence
                && Some(old) != self.new.terminals[id].precedence
            {
                // The declaration may give the token its type too.
                token.ty.is_none().then_some(())?;
                let is_last = self.end_of("%", old.span.end).is_some();
                let whole = self.start_of(directive(old.associativity), old.span.start);
                let start = whole.filter(|_| is_last).unwrap_or(old.span.start);
                self.replace(start, old.span.end, String::new());
            }
        }
        let written = self.old.rules.enumerate().filter(|&(id, _)| !self.old.is_start_rule(id));
        let first_rule = written.map(|(_, rule)| rule.span.start).min()?;
        let end = self.text[..first_rule].rfind("%%")?;
        let line_break = if end == 0 || self.text[..end].ends_with('\n') { "" } else { "\n" };
        self.replace(end, end, format!("{line_break}{}\n", lines.join("\n")));
        Some(())
    }

    fn rewrite(&mut self, left: Nonterminal) -> Option<()> {
        let Self { old, new, .. } = *self;
        let mut successors: SortedMap<Span, Vec<&Rule>> = SortedMap::new();
        for &id in &new.nonterminals[left].rules {
            successors.or_default(new.rules[id].span).push(&new.rules[id]);
        }
        if new.nonterminals[left].rules.is_empty() {
            return self.remove_nonterminal(left);
        }
        let mut follows_another = false;
        for rule in old.nonterminals[left].rules.iter().map(|&id| &old.rules[id]) {
            match successors.get(&rule.span) {
                Some(rules) => self.replace_rule(rule, rules)?,
                None => self.remove_rule(rule, follows_another)?,
            }
            follows_another |= successors.contains_key(&rule.span);
        }
        Some(())
    }

    fn replace_rule(&mut self, rule: &Rule, successors: &[&Rule]) -> Option<()> {
        if let [only] = successors
            && only.right == rule.right
        {
            if only.precedence != rule.precedence {
                self.replace(rule.span.end, rule.span.end, precedence_text(self.new, only));
            }
            return Some(());
        }
        let Span { start, end } = self.bare_symbols(rule)?;
        let mut text = if start == end { " " } else { "" }.to_owned();
        for (at, successor) in successors.iter().enumerate() {
            text += if at == 0 { "" } else { " | " };
            text += &right_text(self.new, successor);
            text += &precedence_text(self.new, successor);
        }
        self.replace(start, end, text);
        Some(())
    }

    /// One `|` goes with the rule.
    fn remove_rule(&mut self, rule: &Rule, follows_another: bool) -> Option<()> {
        let Span { start, end } = self.bare_symbols(rule)?;
        if follows_another {
            self.replace(self.start_of("|", start)?, end, String::new());
        } else {
            self.replace(start, self.end_of("|", end)?, String::new());
        }
        Some(())
    }

    fn remove_nonterminal(&mut self, left: Nonterminal) -> Option<()> {
        let info = &self.old.nonterminals[left];
        let mut spans = Vec::new();
        for &id in &info.rules {
            spans.push(self.bare_symbols(&self.old.rules[id])?);
        }
        let start = self.start_of(&info.name, self.start_of(":", spans.first()?.start)?)?;
        let end = spans.last()?.end;
        self.replace(start, self.end_of(";", end).unwrap_or(end), String::new());
        Some(())
    }

    /// Where the rule's symbols stand, if it has neither code nor a value.
    fn bare_symbols(&self, rule: &Rule) -> Option<Span> {
        let has_code = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(id) => matches!(self.old.terminals[id].lexeme, Lexeme::Raw(_)),
            Symbol::Nonterminal(id) => self.old.nonterminals[id].origin == Origin::MidRule,
        };
        let has_value = self.old.nonterminals[rule.left].ty.is_some();
        if has_value || rule.action.code().is_some() || rule.right.iter().any(has_code) {
            return None;
        }
        // An empty rule with no `%empty` has the span of the mark before it.
        let is_blank = rule.right.is_empty() && &self.text[rule.span.range()] != "%empty";
        Some(if is_blank { Span::new(rule.span.end, rule.span.end) } else { rule.span })
    }
}

fn read(source: &Source) -> Option<Grammar> {
    let mut diagnostics = Diagnostics::default();
    let file = syntax::read(source, Braces::AnyLanguage, &mut diagnostics).ok()?;
    lower::lower(&file, &mut diagnostics).ok()
}

/// Symbols are compared by name. `tried` may still have nonterminals that nothing uses any more.
fn is_same(read: &Grammar, tried: &Grammar) -> bool {
    let used: SortedSet<&str> = read.nonterminals.iter().map(|info| info.name.as_str()).collect();
    let rules = |grammar: &Grammar| {
        let mut lines = Vec::new();
        for rule in grammar.rules.iter() {
            if used.contains(&grammar.nonterminals[rule.left].name.as_str()) {
                lines.push(rule_text(grammar, rule) + &precedence_text(grammar, rule));
            }
        }
        lines.order();
        lines
    };
    rules(read) == rules(tried) && levels(read) == levels(tried)
}

/// The levels of precedence from the loosest, each as a declaration.
fn levels(grammar: &Grammar) -> Vec<String> {
    let mut levels: SortedMap<usize, SortedSet<&str>> = SortedMap::new();
    for token in grammar.terminals.iter() {
        if let Some(precedence) = token.precedence {
            let words = levels.or_default(precedence.level);
            words.insert(directive(precedence.associativity));
            words.insert(&token.name);
        }
    }
    levels.iter().map(|(_, words)| words.join(" ")).collect()
}

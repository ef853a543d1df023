//! Reads patterns with `regex-syntax`, and makes patterns of literals.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::{self, Hir, HirKind};

use super::Match;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{self, Fragment, Grammar, Lexeme, TerminalInfo, short_form};
use crate::lean::{CollectVec, LeanSort};
use crate::limits;
use crate::source::{Span, Spanned};

pub struct Pattern {
    pub matched: Match,
    pub hir: Hir,
    pub span: Span,
    pub is_literal: bool,
    pub is_word: bool,
    pub matches_blank: bool,
}

impl Pattern {
    /// Whether it keeps a word from matching by going on from it.
    pub fn can_veto(&self, grammar: &Grammar) -> bool {
        !self.is_literal && !self.matches_blank && self.matched != Match::skip(grammar)
    }
}

pub fn is_word(token: &TerminalInfo) -> bool {
    matches!(&token.lexeme, Lexeme::Literal(text) if grammar::is_word(text))
}

/// All that can be matched, in the order in which ties are won: literals, patterns, skips.
pub fn read_all(grammar: &Grammar, diagnostics: &mut Diagnostics) -> Vec<Pattern> {
    let of_tokens = grammar.terminals.iter().filter_map(|token| match &token.lexeme {
        Lexeme::Pattern(pattern) => Some(pattern),
        _ => None,
    });
    let mut bytes = 0;
    for pattern in of_tokens.chain(&grammar.settings.skips) {
        bytes += pattern.value.len();
        if bytes > limits::PATTERN_BYTES {
            let message = format!(
                "the patterns are longer than the limit of {} bytes",
                limits::PATTERN_BYTES
            );
            diagnostics.push(Diagnostic::error(pattern.span, message));
            return Vec::new();
        }
    }
    let (mut patterns, mut classes) = (Vec::new(), 0);
    let mut add = |matched: Match,
                   hir: Result<Hir, Diagnostic>,
                   span: Span,
                   token: Option<&TerminalInfo>| {
        match hir.and_then(|hir| check(hir, span, token)) {
            Ok(hir) => {
                let is_literal =
                    token.is_some_and(|token| matches!(token.lexeme, Lexeme::Literal(_)));
                let (is_word, matches_blank) = (token.is_some_and(is_word), matches_blank(&hir));
                patterns.push(Pattern { matched, hir, span, is_literal, is_word, matches_blank });
            }
            Err(fault) => diagnostics.push(fault),
        }
    };
    for (id, token) in grammar.terminals.enumerate() {
        match &token.lexeme {
            Lexeme::Literal(text) => {
                let ignores_case = grammar.settings.case_insensitive || token.has_short_form;
                let short = short_form(text).filter(|_| token.has_short_form);
                let forms =
                    [text].into_iter().chain(&short).map(|form| literal(form, ignores_case));
                add(
                    Match::of(id),
                    Ok(Hir::alternation(forms.collect_vec())),
                    token.span,
                    Some(token),
                );
            }
            Lexeme::Pattern(pattern) => {
                add(Match::of(id), read(pattern, &mut classes), pattern.span, Some(token))
            }
            Lexeme::None | Lexeme::Raw(_) => {}
        }
    }
    for skip in &grammar.settings.skips {
        add(Match::skip(grammar), read(skip, &mut classes), skip.span, None);
    }
    let terminator = grammar.terminator().map(Match::of);
    if let Some(own) = patterns.iter().find(|pattern| Some(pattern.matched) == terminator) {
        let (matched, hir) = (Match::skip(grammar), own.hir.clone());
        patterns.push(Pattern { matched, hir, is_literal: false, is_word: false, ..*own });
    }
    patterns.lean_sort_by_key(|pattern| {
        (!pattern.is_literal, pattern.matched == Match::skip(grammar), pattern.span)
    });
    patterns
}

fn literal(text: &[u8], ignores_case: bool) -> Hir {
    let either_case = |&byte: &u8| {
        let mut class = hir::ClassBytes::new([hir::ClassBytesRange::new(byte, byte)]);
        class.case_fold_simple();
        Hir::class(hir::Class::Bytes(class))
    };
    if ignores_case {
        Hir::concat(text.iter().map(either_case).collect_vec())
    } else {
        Hir::literal(text)
    }
}

fn check(hir: Hir, span: Span, token: Option<&TerminalInfo>) -> Result<Hir, Diagnostic> {
    let uses_text = token
        .and_then(|token| token.action.as_ref())
        .is_some_and(|code| code.uses(&Fragment::TokenText));
    match hir.properties().minimum_len() {
        None => Err(Diagnostic::error(span, "this pattern matches nothing")),
        Some(0) if token.is_some_and(|token| matches!(token.lexeme, Lexeme::Literal(_))) => {
            Err(Diagnostic::error(span, "this literal is empty")
                .help("an empty rule is written `%empty`"))
        }
        Some(0) => Err(Diagnostic::error(span, "this matches the empty string").help(
            "a token has at least one byte: write `+` for `*`, and make it optional in the rule",
        )),
        Some(_) if uses_text && !hir.properties().is_utf8() => Err(Diagnostic::error(
            span,
            "this pattern matches bytes that are not UTF-8, so it has no `$text`",
        )
        .help("use `$bytes`")),
        Some(_) => Ok(hir),
    }
}

/// `classes` adds up the cost of all patterns' Unicode classes.
fn read(pattern: &Spanned<String>, classes: &mut usize) -> Result<Hir, Diagnostic> {
    let inside = pattern.span.start + 1;
    let place = |span: &ast::Span| Span::new(inside + span.start.offset, inside + span.end.offset);
    let invalid = |span: &ast::Span, cause: String| {
        Diagnostic::error(place(span), format!("invalid pattern: {cause}"))
    };
    let mut parser = ast::parse::ParserBuilder::new().nest_limit(limits::NESTING as u32).build();
    let mut ast = parser
        .parse(&pattern.value)
        .map_err(|fault| invalid(fault.span(), fault.kind().to_string()))?;
    adapt(&mut ast, &mut false)
        .map_err(|(span, cause, help)| invalid(&span, cause.to_owned()).help(help))?;
    let Ok(cost) = ast::visit(&ast, ClassCost::default());
    *classes += cost;
    if cost > 0 && *classes > limits::UNICODE_CLASSES {
        let message =
            format!("the patterns pass the limit of {} Unicode classes", limits::UNICODE_CLASSES);
        return Err(Diagnostic::error(pattern.span, message)
            .note(format!("under `(?i)`, each counts {FOLDING_COST} times")));
    }
    let mut translator = hir::translate::TranslatorBuilder::new().utf8(false).build();
    translator
        .translate(&pattern.value, &ast)
        .map_err(|fault| invalid(fault.span(), fault.kind().to_string()))
}

/// A class is folded a character at a time, and again for each pair of brackets around it.
const FOLDING_COST: usize = 50;

/// Counts the classes that are slow to translate.
#[derive(Default)]
struct ClassCost {
    total: usize,
    ignores_case: bool,
    brackets: usize,
}

impl ClassCost {
    fn add(&mut self) {
        self.total += if self.ignores_case { FOLDING_COST * self.brackets.max(1) } else { 1 };
    }
}

impl ast::Visitor for ClassCost {
    type Output = usize;
    type Err = Infallible;

    fn finish(self) -> Result<usize, Infallible> {
        Ok(self.total)
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Infallible> {
        let folds = |flags: &ast::Flags| flags.flag_state(ast::Flag::CaseInsensitive) == Some(true);
        match ast {
            Ast::Flags(set) => self.ignores_case |= folds(&set.flags),
            Ast::Group(group) => self.ignores_case |= group.flags().is_some_and(folds),
            Ast::ClassBracketed(_) => self.brackets = 1,
            Ast::ClassUnicode(_) | Ast::ClassPerl(_) => {
                self.brackets = 0;
                self.add();
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        match item {
            ClassSetItem::Bracketed(_) => self.brackets += 1,
            ClassSetItem::Unicode(_) | ClassSetItem::Perl(_) => self.add(),
            ClassSetItem::Range(range)
                if u32::from(range.end.c) - u32::from(range.start.c) > 0x400 =>
            {
                self.add()
            }
            _ => {}
        }
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Infallible> {
        self.brackets -= usize::from(matches!(item, ClassSetItem::Bracketed(_)));
        Ok(())
    }
}

/// Makes `\d`, `\w` and `\s` ASCII outside `(?u)`, and refuses what a longest match cannot honour.
fn adapt(
    ast: &mut Ast,
    is_unicode: &mut bool,
) -> Result<(), (ast::Span, &'static str, &'static str)> {
    let set = |flags: &ast::Flags, is_unicode: &mut bool| {
        *is_unicode = flags.flag_state(ast::Flag::Unicode).unwrap_or(*is_unicode)
    };
    match ast {
        Ast::Assertion(assertion) => {
            return Err((
                assertion.span,
                "a token cannot look at what is around it",
                "for the character itself, put a `\\` before it",
            ));
        }
        Ast::Repetition(repetition) if !repetition.greedy => {
            let help = "say what may not stand inside; a C comment is `/\\/\\*([^*]|\\*+[^*\\/])*\\*+\\//`";
            return Err((
                repetition.op.span,
                "the longest match wins, so a repetition cannot be lazy",
                help,
            ));
        }
        Ast::Repetition(repetition) => adapt(&mut repetition.ast, is_unicode)?,
        Ast::Flags(flags) => set(&flags.flags, is_unicode),
        Ast::Group(group) => {
            let mut inside = *is_unicode;
            group.flags().into_iter().for_each(|flags| set(flags, &mut inside));
            adapt(&mut group.ast, &mut inside)?;
        }
        Ast::Alternation(all) => all.asts.iter_mut().try_for_each(|ast| adapt(ast, is_unicode))?,
        Ast::Concat(all) => all.asts.iter_mut().try_for_each(|ast| adapt(ast, is_unicode))?,
        Ast::ClassPerl(class) if !*is_unicode => {
            let kind = ClassSet::Item(ascii_class(class));
            *ast = Ast::class_bracketed(ast::ClassBracketed {
                span: class.span,
                negated: false,
                kind,
            });
        }
        Ast::ClassBracketed(class) if !*is_unicode => adapt_set(&mut class.kind),
        _ => {}
    }
    Ok(())
}

fn adapt_set(set: &mut ClassSet) {
    match set {
        ClassSet::Item(item) => adapt_item(item),
        ClassSet::BinaryOp(operation) => {
            [&mut operation.lhs, &mut operation.rhs].into_iter().for_each(|side| adapt_set(side))
        }
    }
}

fn adapt_item(item: &mut ClassSetItem) {
    match item {
        ClassSetItem::Perl(class) => *item = ascii_class(class),
        ClassSetItem::Bracketed(class) => adapt_set(&mut class.kind),
        ClassSetItem::Union(union) => union.items.iter_mut().for_each(adapt_item),
        _ => {}
    }
}

fn ascii_class(class: &ast::ClassPerl) -> ClassSetItem {
    let kind = match class.kind {
        ast::ClassPerlKind::Digit => ast::ClassAsciiKind::Digit,
        ast::ClassPerlKind::Space => ast::ClassAsciiKind::Space,
        ast::ClassPerlKind::Word => ast::ClassAsciiKind::Word,
    };
    ClassSetItem::Ascii(ast::ClassAscii { span: class.span, kind, negated: class.negated })
}

fn matches_blank(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => literal.0.contains(&b' '),
        HirKind::Class(hir::Class::Unicode(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&' '))
        }
        HirKind::Class(hir::Class::Bytes(class)) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&b' '))
        }
        other => other.subs().iter().any(matches_blank),
    }
}

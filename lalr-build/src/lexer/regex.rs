//! Reads a pattern with `regex-syntax`.

use std::convert::Infallible;

use regex_syntax::ast::{self, Ast, ClassSet, ClassSetItem};
use regex_syntax::hir::{self, Hir};

use crate::base::diagnostic::Diagnostic;
use crate::base::limits;
use crate::base::problem::Problem;
use crate::base::source::{Span, Spanned};

/// `classes` adds up the cost of all patterns' Unicode classes.
pub fn read(pattern: &Spanned<String>, classes: &mut usize) -> Result<Hir, Diagnostic> {
    let inside = pattern.span.start + 1;
    let place = |span: &ast::Span| Span::new(inside + span.start.offset, inside + span.end.offset);
    let invalid = |span: &ast::Span, cause: String| {
        Diagnostic::error(Problem::Pattern, place(span), format!("invalid pattern: {cause}"))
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
        return Err(Diagnostic::error(Problem::Pattern, pattern.span, message)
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

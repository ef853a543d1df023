//! Takes `\b`, `(?=…)` or `(?!…)` off the end of a pattern. `regex-syntax` knows only the first.

use regex_syntax::ast::{self, AssertionKind, Ast, ErrorKind};

use crate::base::limits;

/// What a pattern ends with.
pub enum Lookahead {
    Boundary,
    /// The class, after the flags that are in force there, and whether it must match.
    Class(Ast, bool),
}

/// A place in the pattern, what is wrong there, and the cure.
pub type Fault = (ast::Span, String, Option<&'static str>);

/// The pattern without its lookahead, and that.
pub fn parse(pattern: &str) -> Result<(Ast, Option<Lookahead>), Fault> {
    let parse = |text: &str| {
        ast::parse::ParserBuilder::new()
            .nest_limit(limits::NESTING as u32)
            .build()
            .parse(text)
            .map_err(Box::new)
    };
    let invalid = |fault: Box<ast::Error>| match fault.kind() {
        ErrorKind::UnsupportedLookAround => misplaced(*fault.span()),
        other => (*fault.span(), other.to_string(), None),
    };
    let opener = match parse(pattern) {
        Ok(whole) => return Ok(without_boundary(whole)),
        Err(fault) if *fault.kind() == ErrorKind::UnsupportedLookAround => *fault.span(),
        Err(fault) => return Err(invalid(fault)),
    };
    let (before, rest) = pattern.split_at(opener.start.offset);
    let Some(inside) = rest.strip_prefix("(?=").or(rest.strip_prefix("(?!")) else {
        return Err(misplaced(opener));
    };
    // A group of the same length keeps every place.
    let mut whole = parse(&format!("{before}(?:{inside}")).map_err(invalid)?;
    let Ast::Concat(parts) = &mut whole else { return Err(misplaced(opener)) };
    let group = parts.asts.pop_if(|last| {
        matches!(last, Ast::Group(_)) && last.span().start.offset == opener.start.offset
    });
    let group = group.ok_or_else(|| misplaced(opener))?;
    let span = *group.span();
    let flags = parts.asts.iter().filter(|part| matches!(part, Ast::Flags(_))).cloned();
    let class = Ast::concat(ast::Concat { span, asts: flags.chain([group]).collect() });
    Ok((whole, Some(Lookahead::Class(class, rest.starts_with("(?=")))))
}

fn without_boundary(mut whole: Ast) -> (Ast, Option<Lookahead>) {
    let is_boundary = |last: &mut Ast| matches!(last, Ast::Assertion(it) if it.kind == AssertionKind::WordBoundary);
    let boundary = match &mut whole {
        Ast::Concat(parts) => parts.asts.pop_if(is_boundary),
        _ => None,
    };
    (whole, boundary.map(|_| Lookahead::Boundary))
}

fn misplaced(span: ast::Span) -> Fault {
    let help = "it can look at one byte, at the very end of the pattern, as in `/(a|b)(?![0-9])/`";
    (span, "a token cannot look at what is around it".to_owned(), Some(help))
}

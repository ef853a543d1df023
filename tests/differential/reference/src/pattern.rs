//! Matches a pattern by trying all its ways, with no automaton.

use regex_syntax::hir::{Class, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

/// A set of positions in a text of less than 128 bytes, as bits.
type Positions = u128;

pub enum Pattern {
    /// One byte from one of these ranges.
    Byte(Vec<(u8, u8)>),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        body: Box<Pattern>,
        least: u32,
        most: Option<u32>,
    },
}

/// What a pattern makes of the start of a text.
#[derive(Clone, Copy)]
pub struct Reach {
    ends: Positions,
    open: Positions,
}

impl Reach {
    /// Whether the first `length` bytes match.
    pub fn matches(self, length: usize) -> bool {
        self.ends >> length & 1 == 1
    }

    /// Whether the first `length` bytes begin a longer match, in this text or another.
    pub fn can_go_on(self, length: usize) -> bool {
        self.open >> length & 1 == 1
    }

    /// Those of its matches, the longest first.
    pub fn lengths(self) -> impl Iterator<Item = usize> {
        let longest = self.ends.checked_ilog2().unwrap_or(0) as usize;
        (1..=longest).rev().filter(move |&length| self.matches(length))
    }

    /// Less the matches that `other` has.
    pub fn without(self, other: Self) -> Self {
        Self { ends: self.ends & !other.ends, ..self }
    }
}

impl Pattern {
    pub fn parse(source: &str) -> Self {
        let source = [(r"\d", "[[:digit:]]"), (r"\w", "[[:word:]]"), (r"\s", "[[:space:]]")]
            .iter()
            .fold(source.to_owned(), |source, (short, ascii)| source.replace(short, ascii));
        let mut parser = regex_syntax::ParserBuilder::new().utf8(false).build();
        Self::of(&parser.parse(&source).expect("the patterns are valid"))
    }

    pub fn literal(text: &[u8], ignores_case: bool) -> Self {
        let forms = |byte: u8| match ignores_case {
            true => [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()],
            false => [byte; 2],
        };
        Self::Sequence(
            text.iter().map(|&byte| Self::Byte(forms(byte).map(|it| (it, it)).to_vec())).collect(),
        )
    }

    fn of(hir: &Hir) -> Self {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Self::Sequence(Vec::new()),
            HirKind::Literal(literal) => Self::literal(&literal.0, false),
            HirKind::Class(Class::Bytes(class)) => {
                Self::Byte(class.iter().map(|range| (range.start(), range.end())).collect())
            }
            HirKind::Class(Class::Unicode(class)) => {
                let encodings =
                    class.iter().flat_map(|it| Utf8Sequences::new(it.start(), it.end()));
                let choices = encodings.map(|bytes| {
                    let ranges = bytes.as_slice().iter();
                    Self::Sequence(ranges.map(|it| Self::Byte(vec![(it.start, it.end)])).collect())
                });
                Self::Choice(choices.collect())
            }
            HirKind::Repetition(it) => {
                Self::Repeat { body: Box::new(Self::of(&it.sub)), least: it.min, most: it.max }
            }
            HirKind::Capture(group) => Self::of(&group.sub),
            HirKind::Concat(parts) => Self::Sequence(parts.iter().map(Self::of).collect()),
            HirKind::Alternation(parts) => Self::Choice(parts.iter().map(Self::of).collect()),
        }
    }

    pub fn reach(&self, text: &[u8]) -> Reach {
        let mut open = 0;
        let ends = self.ends(text, 1, &mut open);
        Reach { ends, open }
    }

    /// Where matches from `starts` end. `open` gains each position at which a byte is wanted.
    fn ends(&self, text: &[u8], starts: Positions, open: &mut Positions) -> Positions {
        if starts == 0 {
            return 0;
        }
        match self {
            Self::Byte(ranges) => {
                *open |= starts;
                let (mut ends, mut left) = (0, starts);
                while left != 0 {
                    let at = left.trailing_zeros() as usize;
                    left &= left - 1;
                    let fits = |&byte: &u8| ranges.iter().any(|it| it.0 <= byte && byte <= it.1);
                    ends |= Positions::from(text.get(at).is_some_and(fits)) << (at + 1);
                }
                ends
            }
            Self::Sequence(parts) => parts.iter().fold(starts, |at, it| it.ends(text, at, open)),
            Self::Choice(parts) => {
                parts.iter().fold(0, |all, it| all | it.ends(text, starts, open))
            }
            Self::Repeat { body, least, most } => {
                let mut newest = (0..*least).fold(starts, |at, _| body.ends(text, at, open));
                let (mut ends, mut count) = (newest, *least);
                while newest != 0 && Some(count) != *most {
                    newest = body.ends(text, newest, open) & !ends;
                    (ends, count) = (ends | newest, count + 1);
                }
                ends
            }
        }
    }

    /// The bytes of the longest match, or `usize::MAX`.
    pub fn longest(&self) -> usize {
        match self {
            Self::Byte(_) => 1,
            Self::Sequence(parts) => parts.iter().map(Self::longest).fold(0, usize::saturating_add),
            Self::Choice(parts) => parts.iter().map(Self::longest).max().unwrap_or(0),
            Self::Repeat { body, most, .. } => {
                most.map_or(usize::MAX, |most| body.longest().saturating_mul(most as usize))
            }
        }
    }

    /// Whether some match holds a blank.
    pub fn takes_blank(&self) -> bool {
        match self {
            Self::Byte(ranges) => ranges.iter().any(|&(low, high)| (low..=high).contains(&b' ')),
            Self::Sequence(parts) | Self::Choice(parts) => parts.iter().any(Self::takes_blank),
            Self::Repeat { body, .. } => body.takes_blank(),
        }
    }
}

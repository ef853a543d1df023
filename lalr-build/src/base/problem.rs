//! The codes of diagnostics. A program tells diagnostics apart by these, and never by their words.

/// What kind of thing a diagnostic reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    // Reading and lowering.
    Syntax,
    Meaning,
    /// The input passes one of `limits`.
    Limit,
    Manifest,
    // The parser.
    Cycle,
    EndlessReduction,
    Conflict,
    /// `%expect` has another count than the table.
    ExpectedConflicts,
    NotLl1,
    /// The method cannot do what the grammar asks.
    Unsupported,
    RightRecursion,
    TableBudget,
    StackBudget,
    UnusedToken,
    UselessRule,
    // The lexer.
    Pattern,
    MissingPattern,
    ShadowedToken,
    RunsPastLiteral,
    SplitWord,
    Rereading,
    MisplacedRaw,
    WaitingStream,
    /// `cargo lalr parse` has refused its input.
    Rejected,
}

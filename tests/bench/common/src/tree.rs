//! An ordinary tree for Lua 5.4, with boxes and spans. Names, numbers and strings borrow their text.

pub type Span = std::ops::Range<usize>;
pub type Block<'a> = Vec<Statement<'a>>;

#[derive(Debug)]
pub struct Name<'a> {
    pub text: &'a [u8],
    pub span: Span,
}

#[derive(Debug)]
pub struct Statement<'a> {
    pub kind: StatementKind<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind<'a> {
    Assign(Vec<Expression<'a>>, Vec<Expression<'a>>),
    Call(Expression<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While(Expression<'a>, Block<'a>),
    Repeat(Block<'a>, Expression<'a>),
    If(Vec<(Expression<'a>, Block<'a>)>, Option<Block<'a>>),
    For(Name<'a>, Box<Bounds<'a>>, Block<'a>),
    ForIn(Vec<Name<'a>>, Vec<Expression<'a>>, Block<'a>),
    /// The path, and the name of a method.
    Function(Vec<Name<'a>>, Option<Name<'a>>, Box<Function<'a>>),
    LocalFunction(Name<'a>, Box<Function<'a>>),
    /// Each name with its attribute.
    Local(Vec<(Name<'a>, Option<Name<'a>>)>, Vec<Expression<'a>>),
    Return(Vec<Expression<'a>>),
}

#[derive(Debug)]
pub struct Bounds<'a> {
    pub first: Expression<'a>,
    pub last: Expression<'a>,
    pub step: Option<Expression<'a>>,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub parameters: Vec<Name<'a>>,
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub struct Expression<'a> {
    pub kind: ExpressionKind<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExpressionKind<'a> {
    Nil,
    Boolean(bool),
    Number(&'a [u8]),
    String(&'a [u8]),
    Dots,
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    Name(&'a [u8]),
    Index(Box<Expression<'a>>, Box<Expression<'a>>),
    Member(Box<Expression<'a>>, Name<'a>),
    Call(Box<Expression<'a>>, Vec<Expression<'a>>),
    MethodCall(Box<Expression<'a>>, Name<'a>, Vec<Expression<'a>>),
    Parenthesised(Box<Expression<'a>>),
    Unary(Operator, Box<Expression<'a>>),
    Binary(Box<Expression<'a>>, Operator, Box<Expression<'a>>),
}

#[derive(Debug)]
pub enum Field<'a> {
    Keyed(Expression<'a>, Expression<'a>),
    Named(Name<'a>, Expression<'a>),
    Positional(Expression<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
    Not,
    Length,
    Negate,
    BitNot,
}

impl<'a> StatementKind<'a> {
    pub fn at(self, span: Span) -> Statement<'a> {
        Statement { kind: self, span }
    }
}

impl<'a> ExpressionKind<'a> {
    pub fn at(self, span: Span) -> Expression<'a> {
        Expression { kind: self, span }
    }
}

pub fn binary<'a>(
    left: Expression<'a>,
    operator: Operator,
    right: Expression<'a>,
) -> Expression<'a> {
    let span = left.span.start..right.span.end;
    ExpressionKind::Binary(Box::new(left), operator, Box::new(right)).at(span)
}

pub fn function<'a>(
    parameters: Vec<Name<'a>>,
    is_variadic: bool,
    body: Block<'a>,
) -> Box<Function<'a>> {
    Box::new(Function { parameters, is_variadic, body })
}

pub fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

//! The tokens of ../text/grammars/lua.y, for Logos.

use logos::Logos;

#[derive(Clone, Copy, Debug, Logos)]
#[logos(utf8 = false)]
#[logos(subpattern long = r"(?-u:\[\[([^\]]|\][^\]])*\]\]|\[=\[([^\]]|\]+([^\]=]|=[^\]]))*\]+=\]|\[==\[([^\]]|\](=?\])*([^\]=]|=[^\]=]|==[^\]]))*\](=?\])*==\])")]
#[logos(skip r"(?-u)\s+")]
#[logos(skip(r"(?-u)--([^\[\n][^\n]*|\[=*([^\[=\n][^\n]*)?)?", allow_greedy = true))]
#[logos(skip r"--(?&long)")]
pub enum Token<'input> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'input [u8]),
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([Ee][+-]?[0-9]+)?")]
    #[regex(r"0[Xx]([0-9A-Fa-f]+\.?[0-9A-Fa-f]*|\.[0-9A-Fa-f]+)([Pp][+-]?[0-9]+)?")]
    Number(&'input [u8]),
    #[regex(r#"(?s-u)"([^"\\\n]|\\z\s*|\\.)*"|'([^'\\\n]|\\z\s*|\\.)*'"#)]
    #[regex("(?&long)")]
    String(&'input [u8]),
    #[token("and")]
    And,
    #[token("break")]
    Break,
    #[token("do")]
    Do,
    #[token("else")]
    Else,
    #[token("elseif")]
    Elseif,
    #[token("end")]
    End,
    #[token("false")]
    False,
    #[token("for")]
    For,
    #[token("function")]
    Function,
    #[token("goto")]
    Goto,
    #[token("if")]
    If,
    #[token("in")]
    In,
    #[token("local")]
    Local,
    #[token("nil")]
    Nil,
    #[token("not")]
    Not,
    #[token("or")]
    Or,
    #[token("repeat")]
    Repeat,
    #[token("return")]
    Return,
    #[token("then")]
    Then,
    #[token("true")]
    True,
    #[token("until")]
    Until,
    #[token("while")]
    While,
    #[token("<=")]
    LessEquals,
    #[token(">=")]
    GreaterEquals,
    #[token("~=")]
    TildeEquals,
    #[token("==")]
    EqualsEquals,
    #[token("<<")]
    LessLess,
    #[token(">>")]
    GreaterGreater,
    #[token("..")]
    DotDot,
    #[token("...")]
    Dots,
    #[token("//")]
    SlashSlash,
    #[token("::")]
    ColonColon,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("#")]
    Hash,
    #[token("&")]
    Ampersand,
    #[token("~")]
    Tilde,
    #[token("|")]
    Pipe,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("=")]
    Equals,
    #[token("(")]
    LParen,
    #[token(")")]
    RParen,
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
}

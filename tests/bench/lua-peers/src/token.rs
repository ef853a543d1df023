//! The tokens of grammars/lua.y, for Logos.

use logos::{Lexer, Logos};

/// Goes on through the closer of a long bracket whose opener has that length.
fn long_bracket<'input>(lexer: &mut Lexer<'input, Token<'input>>, length: usize) -> Result<(), ()> {
    let rest = lexer.remainder();
    let is_closer = |it: &[u8]| matches!(it, [b']', level @ .., b']'] if level.iter().all(|&byte| byte == b'='));
    lexer.bump(rest.windows(length).position(is_closer).ok_or(())? + length);
    Ok(())
}

fn long_comment<'input>(lexer: &mut Lexer<'input, Token<'input>>) -> Result<(), ()> {
    long_bracket(lexer, lexer.slice().len() - "--".len())
}

fn long_string<'input>(lexer: &mut Lexer<'input, Token<'input>>) -> Result<&'input [u8], ()> {
    long_bracket(lexer, lexer.slice().len()).map(|()| lexer.slice())
}

#[derive(Clone, Copy, Debug, Logos)]
#[logos(utf8 = false)]
#[logos(subpattern hex = "[0-9A-Fa-f]")]
#[logos(subpattern number = r"([0-9]+\.?[0-9]*|\.[0-9]+)([Ee][+-]?[0-9]+)?|0[Xx]((?&hex)+\.?(?&hex)*|\.(?&hex)+)([Pp][+-]?[0-9]+)?")]
#[logos(subpattern code = r"[01][0-9][0-9]|2[0-4][0-9]|25[0-5]|x(?&hex){2}|u\{0*[0-7]?(?&hex){1,7}\}")]
#[logos(subpattern escape = r#"\\([abfnrtv\\"']|\r\n?|\n\r?|z(?-u:\s)*|(?&code))"#)]
#[logos(subpattern short = r"\\[0-9][0-9]?")]
#[logos(skip r"(?-u)\s+")]
#[logos(skip(r"(?-u)--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?", allow_greedy = true))]
#[logos(skip(r"--\[=*\[", long_comment))]
pub enum Token<'input> {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'input [u8]),
    #[regex("(?&number)", priority = 9)]
    Number(&'input [u8]),
    /// No rule takes it.
    #[regex("(?&number)[A-Za-z_.]", priority = 8)]
    MalformedNumber,
    #[regex(r#"(?-u)"([0-9]|(?&short)*((?&escape)|[^"\\\r\n0-9]))*(?&short)*""#)]
    #[regex(r"(?-u)'([0-9]|(?&short)*((?&escape)|[^'\\\r\n0-9]))*(?&short)*'")]
    #[regex(r"\[=*\[", long_string)]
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

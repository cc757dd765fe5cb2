//! Lua 5.4's tokens. Escapes are checked for their form, not for the range of their values.

use logos::{Lexer, Logos};

#[derive(Logos, Clone, Debug)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n\x0B\x0C]+")]
#[logos(skip("--", comment))]
pub enum Token<'a> {
    #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'a [u8]),
    #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    #[regex(r"0[xX]([0-9a-fA-F]+(\.[0-9a-fA-F]*)?|\.[0-9a-fA-F]+)([pP][+-]?[0-9]+)?")]
    Number(&'a [u8]),
    #[regex(
        br#""([^"\\\r\n]|\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[ \t\r\n\x0B\x0C]*|x[0-9a-fA-F]{2}|u\{[0-9a-fA-F]+\}))*""#
    )]
    #[regex(
        br#"'([^'\\\r\n]|\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[ \t\r\n\x0B\x0C]*|x[0-9a-fA-F]{2}|u\{[0-9a-fA-F]+\}))*'"#
    )]
    #[regex(r"\[=*\[", long_string)]
    String(&'a [u8]),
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
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("//")]
    SlashSlash,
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
    Bar,
    #[token("<<")]
    Shl,
    #[token(">>")]
    Shr,
    #[token("==")]
    Eq,
    #[token("~=")]
    Ne,
    #[token("<=")]
    Le,
    #[token(">=")]
    Ge,
    #[token("<")]
    Lt,
    #[token(">")]
    Gt,
    #[token("=")]
    Assign,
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
    #[token("::")]
    ColonColon,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token(".")]
    Dot,
    #[token("..")]
    DotDot,
    #[token("...")]
    Ellipsis,
}

fn long_string<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Option<&'a [u8]> {
    let level = lexer.slice().len() - 2;
    lexer.bump(long_bracket_end(lexer.remainder(), level)?);
    Some(lexer.slice())
}

fn comment<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> Result<(), ()> {
    let rest = lexer.remainder();
    let length = match long_bracket_level(rest) {
        Some(level) => level + 2 + long_bracket_end(&rest[level + 2..], level).ok_or(())?,
        None => rest.iter().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(rest.len()),
    };
    lexer.bump(length);
    Ok(())
}

/// The number of `=` in the long bracket that opens `text`, if one does.
fn long_bracket_level(text: &[u8]) -> Option<usize> {
    let rest = text.strip_prefix(b"[")?;
    let level = rest.iter().position(|&byte| byte != b'=')?;
    (rest[level] == b'[').then_some(level)
}

/// The offset just past the closing long bracket.
fn long_bracket_end(text: &[u8], level: usize) -> Option<usize> {
    let closes = |window: &[u8]| matches!(window, [b']', signs @ .., b']'] if signs.iter().all(|&byte| byte == b'='));
    Some(text.windows(level + 2).position(closes)? + level + 2)
}

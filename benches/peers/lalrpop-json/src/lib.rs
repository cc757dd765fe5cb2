//! JSON with LALRPOP and logos, in both of LALRPOP's modes. It is spared the tracking of spans.

use lalrpop_util::lalrpop_mod;
use logos::Logos;
use support::{Value, unquote};

lalrpop_mod!(tables);
lalrpop_mod!(ascent);

#[derive(Logos, Clone, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number(&'a str),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#, |lexer| unquote(lexer.slice()))]
    String(&'a str),
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
}

fn tokens(input: &str) -> impl Iterator<Item = Result<((), Token<'_>, ()), ()>> {
    Token::lexer(input).map(|token| Ok(((), token?, ())))
}

pub fn parse_with_tables(input: &str) -> Option<Value<'_>> {
    tables::ValueParser::new().parse(tokens(input)).ok()
}

pub fn parse_by_ascent(input: &str) -> Option<Value<'_>> {
    ascent::ValueParser::new().parse(tokens(input)).ok()
}

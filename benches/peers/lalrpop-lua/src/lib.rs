//! Lua 5.4 with LALRPOP and logos, to the same tree as the Lua example.

mod lexer;

use logos::Logos;
use support::ast::Block;

lalrpop_util::lalrpop_mod!(lua);

pub fn parse(input: &str) -> Option<Block<'_>> {
    let tokens = lexer::Token::lexer(input.as_bytes()).spanned();
    let tokens = tokens.map(|(token, span)| Ok((span.start, token?, span.end)));
    lua::ChunkParser::new().parse(tokens).ok()
}

fn pushed<T>(mut items: Vec<T>, item: T) -> Vec<T> {
    items.push(item);
    items
}

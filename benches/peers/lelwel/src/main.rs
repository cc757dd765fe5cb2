//! JSON with lelwel and logos. It always builds a syntax tree, from which the values are read.

mod parser;

use parser::{Cst, Node, NodeRef, Parser, Rule, Token};
use support::{Value, unquote};

support::contender!(parse);

fn parse(input: &str) -> Option<Value<'_>> {
    let mut errors = Vec::new();
    let cst = Parser::new(input, &mut errors).parse(&mut errors);
    if !errors.is_empty() {
        return None;
    }
    values(&cst, NodeRef::ROOT).next()
}

/// The values and keys among a node's children.
fn values<'a>(cst: &Cst<'a>, parent: NodeRef) -> impl Iterator<Item = Value<'a>> {
    cst.children(parent).filter_map(|node| value(cst, node))
}

fn value<'a>(cst: &Cst<'a>, node: NodeRef) -> Option<Value<'a>> {
    Some(match cst.get(node) {
        Node::Token(Token::Null, _) => Value::Null,
        Node::Token(Token::True, _) => Value::Bool(true),
        Node::Token(Token::False, _) => Value::Bool(false),
        Node::Token(Token::Number, at) => Value::Number(cst.span_text(at)),
        Node::Token(Token::String, at) => Value::String(unquote(cst.span_text(at))),
        Node::Rule(Rule::Array, _) => Value::Array(values(cst, node).collect()),
        Node::Rule(Rule::Object, _) => {
            let mut parts = values(cst, node);
            let mut members = Vec::new();
            while let (Some(Value::String(key)), Some(item)) = (parts.next(), parts.next()) {
                members.push((key, item));
            }
            Value::Object(members)
        }
        _ => return None,
    })
}

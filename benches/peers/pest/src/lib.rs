//! JSON with pest: its pairs, and the tree built from them.

use pest::Parser;
use pest::iterators::{Pair, Pairs};
use support::{Value, unquote};

#[derive(pest_derive::Parser)]
#[grammar = "json.pest"]
struct Json;

pub fn pairs(input: &str) -> Option<Pairs<'_, Rule>> {
    Json::parse(Rule::document, input).ok()
}

pub fn parse(input: &str) -> Option<Value<'_>> {
    pairs(input)?.next().map(value)
}

fn value(pair: Pair<'_, Rule>) -> Value<'_> {
    match pair.as_rule() {
        Rule::null => Value::Null,
        Rule::boolean => Value::Bool(pair.as_str() == "true"),
        Rule::number => Value::Number(pair.as_str()),
        Rule::string => Value::String(unquote(pair.as_str())),
        Rule::array => Value::Array(pair.into_inner().map(value).collect()),
        Rule::object => {
            let mut parts = pair.into_inner();
            let mut members = Vec::with_capacity(parts.len() / 2);
            while let (Some(key), Some(item)) = (parts.next(), parts.next()) {
                members.push((unquote(key.as_str()), value(item)));
            }
            Value::Object(members)
        }
        rule => unreachable!("{rule:?} is not a value"),
    }
}

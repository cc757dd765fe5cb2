//! Grammars with every EBNF form, whose actions describe the parse.

use random_grammars::{Alternative, Grammar, Shape};

pub const TOKENS: &[&str] = Shape::PARSER.tokens;

/// With `precedence` it has levels and `%greedy`, which the oracle does not know.
pub fn random(seed: u64, precedence: bool) -> Grammar {
    Shape { precedence, ..Shape::PARSER }.grammar(seed)
}

pub fn text(seed: u64, precedence: bool) -> String {
    random(seed, precedence).text_with_actions("String", &action)
}

pub fn action(rule: usize, number: usize, alternative: &Alternative) -> String {
    let bound = alternative.items.iter().enumerate().filter(|(_, item)| item.bound);
    let values = bound.map(|(at, _)| format!("&x{at}")).collect::<Vec<_>>().join(", ");
    // Some actions take no span, and some can fail, so that each kind of mark is used.
    let (binding, span) = if (rule + number) % 3 == 2 { ("", "0..0") } else { ("at:@", "at") };
    let check = if (rule + number) % 4 == 1 { "crate::allow(log)?; " } else { "" };
    format!(" {binding} {{ {check}crate::node(log, {rule}, {number}, {span}, &[{values}]) }}")
}

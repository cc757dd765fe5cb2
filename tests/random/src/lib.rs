//! Runs the parsers that the build script made.

#![cfg(test)]

mod bison;
mod lexing;
#[path = "../model/mod.rs"]
mod model;
mod oracle;
mod parsing;
mod recovery;
mod steering;

use ll1gen_runtime::{ErrorKind, Node, ParseError, Recovered, Tree};
use std::collections::BTreeSet;
use std::fmt::Debug;
use std::ops::Range;

type Lexeme<'a> = (usize, Range<usize>, &'a str);
type Lex = for<'a> fn(&'a str) -> Result<Vec<Lexeme<'a>>, ParseError>;
type Prefix = for<'a> fn(&'a str, &mut Log) -> Result<(String, &'a str), ParseError>;

/// One grammar, and its parser for each class that it fits.
struct Case {
    seed: u64,
    grammar: &'static str,
    parsers: &'static [Parser],
}

struct Parser {
    name: &'static str,
    is_descent: bool,
    has_own_lexer: bool,
    parse: fn(&str, &mut Log) -> Result<String, ParseError>,
    recover: fn(&str, &mut Log) -> Recovered<String>,
    tree: fn(&str) -> Outline,
    prefix: Option<Prefix>,
}

macro_rules! parser {
    ($module:ident, $is_descent:literal, $prefix:expr) => {
        Parser {
            name: stringify!($module),
            is_descent: $is_descent,
            has_own_lexer: false,
            parse: $module::parse_r0,
            recover: $module::parse_r0_recovering,
            tree: |input| outline(&$module::parse_r0_tree(input), input),
            prefix: $prefix,
        }
    };
}

macro_rules! parser_with_own_lexer {
    ($module:ident, $is_descent:literal) => {
        Parser {
            name: stringify!($module),
            is_descent: $is_descent,
            has_own_lexer: true,
            parse: |input, log| $module::parse_r0(input, words(input), log),
            recover: |input, log| $module::parse_r0_recovering(input, words(input), log),
            tree: |input| outline(&$module::parse_r0_tree(input, words(input)), input),
            prefix: None,
        }
    };
}

/// The lexer of `parser_with_own_lexer!`.
fn words(input: &str) -> impl Iterator<Item = (Result<&str, &'static str>, Range<usize>)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest = input[end..].trim_start_matches(' ');
        let start = input.len() - rest.len();
        let word = model::grammars::TOKENS.iter().copied().find(|word| rest.starts_with(word));
        end = start + word.map_or(rest.chars().next()?.len_utf8(), str::len);
        Some((word.ok_or("not a word"), start..end))
    })
}

include!(concat!(env!("OUT_DIR"), "/cases.rs"));

#[derive(Debug, Default, PartialEq)]
pub struct Log {
    /// The value of each action that ran.
    values: Vec<String>,
    /// An action that can fail does so once this many have run.
    fails_after: Option<usize>,
}

fn node(log: &mut Log, rule: usize, alternative: usize, span: Range<usize>, values: &[&dyn Debug]) -> String {
    let value = format!("r{rule}.{alternative}@{span:?}{values:?}").replace('"', "");
    log.values.push(value.clone());
    value
}

fn allow(log: &Log) -> Result<(), &'static str> {
    if log.fails_after.is_some_and(|count| log.values.len() >= count) { Err("refused") } else { Ok(()) }
}

/// All of an error that does not depend on the order of the grammar's tokens.
#[derive(Debug, PartialEq)]
struct Fault {
    kind: ErrorKind,
    span: Range<usize>,
    expected: BTreeSet<String>,
    is_incomplete: bool,
}

impl<E> From<&ParseError<E>> for Fault {
    fn from(error: &ParseError<E>) -> Self {
        let expected = error.expected().map(str::to_owned).collect();
        Fault { kind: error.kind(), span: error.span(), expected, is_incomplete: error.is_incomplete() }
    }
}

#[derive(Debug, PartialEq)]
struct Outline {
    /// The rules below the root, each before its children, with the tokens that they span.
    rules: Vec<(String, String)>,
    faults: Vec<Fault>,
}

/// Also checks what holds for every tree.
fn outline<K: Copy + Debug>(tree: &Tree<'_, K>, input: &str) -> Outline {
    let leaves = tree.root().descendants().filter(|node| node.is_token());
    assert_eq!(leaves.map(|leaf| leaf.text()).collect::<String>(), input, "{tree}");
    for node in tree.root().descendants().filter(|node| !node.is_token()) {
        let mut at = node.span().start;
        for child in node.children() {
            assert!(child.parent() == Some(node) && child.span().start == at, "{input:?}\n{tree}");
            at = child.span().end;
        }
        assert_eq!(at, node.span().end, "{input:?}\n{tree}");
        assert!(
            node == tree.root() || node.text().trim() == node.text() || !tree.errors().is_empty(),
            "{input:?}\n{tree}"
        );
    }
    let rules = tree.root().descendants().skip(1).filter(|node| !node.is_token());
    let is_read = |node: &Node<'_, '_, K>| node.is_token() && format!("{:?}", node.kind()) != "Skipped";
    let tokens = |node: Node<'_, '_, K>| node.descendants().filter(is_read).map(|leaf| leaf.text()).collect();
    let rules = rules.map(|node| (format!("{:?}", node.kind()), tokens(node))).collect();
    Outline { rules, faults: tree.errors().iter().map(Fault::from).collect() }
}

/// Tokens with random spaces around them, and the span of each.
fn spell(words: impl IntoIterator<Item = &'static str>, rng: &mut fastrand::Rng) -> (String, Vec<Range<usize>>) {
    let (mut text, mut spans) = (" ".repeat(rng.usize(..2)), Vec::new());
    for word in words {
        spans.push(text.len()..text.len() + word.len());
        text += word;
        text += &" ".repeat(rng.usize(usize::from(word == "*")..3));
    }
    (text, spans)
}

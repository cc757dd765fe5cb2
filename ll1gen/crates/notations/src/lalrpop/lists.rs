//! Puts `sep1` and `sep_trailing` in place of the rules that LALRPOP grammars write for them, such as `Comma<T>`.

use super::tree::{Alternative, Choice, Grammar, ItemKind, Kind, Rule, Symbol, selected};
use crate::rust::Rust;
use ll1gen_grammar::ast::Repeat;
use std::collections::HashMap;

/// The ways to put `item` after `list`, as tokens with no punctuation but `.`. `found` is any new name.
const APPENDING: [&str; 5] = [
    "list . push item list",
    "let mut list list list . push item list",
    "let mut found list found . push item found",
    "list . into_iter . chain Some item . collect",
    "list . into_iter . chain once item . collect",
];

/// The same, where `item` is an `Option`.
const APPENDING_ANY: [&str; 15] = [
    "list . extend item list",
    "let mut list list list . extend item list",
    "list . into_iter . chain item . collect",
    "list . into_iter . chain item . into_iter . collect",
    "if let Some found item list . push found list",
    "if let Some item item list . push item list",
    "let mut list list if let Some item item list . push item list",
    "match item None list Some item list . push item list",
    "match item None list Some found list . push found list",
    "match item Some item list . push item list None list",
    "match item Some found list . push found list None list",
    "match item None list Some item let mut list list list . push item list",
    "match item None list Some found let mut list list list . push found list",
    "match item Some item let mut list list list . push item list None list",
    "match item None list Some item let mut found list found . push item found",
];

/// The ways to put `item` before `list`.
const PREPENDING: [&str; 5] = [
    "list . insert 0 item list",
    "let mut list list list . insert 0 item list",
    "let mut found vec item found . extend list found",
    "let mut found vec item found . append mut list found",
    "once item . chain list . collect",
];

pub(super) fn recognise(text: &str, grammar: &mut Grammar) {
    // By the name of a macro that can go: its parameters, and the list that it is.
    let mut macros: HashMap<String, (Vec<String>, Symbol)> = HashMap::new();
    for item in &mut grammar.items {
        let ItemKind::Rule(rule) = &mut item.kind else { continue };
        let Some(list) = as_list(text, rule) else { continue };
        let comments: Vec<String> =
            rule.alternatives.iter().flat_map(|it| it.comments.iter().chain(&it.trailing_comments)).cloned().collect();
        let is_small = list.parts().iter().all(|part| part.parts().is_empty());
        if is_small && !rule.parameters.is_empty() && item.comments.concat().is_empty() && comments.is_empty() {
            macros.insert(rule.name.text.clone(), (rule.parameters.iter().map(|it| it.text.clone()).collect(), list));
            item.kind = ItemKind::Comments;
        } else {
            rule.alternatives =
                vec![Alternative { span: list.span, comments, symbols: vec![list], ..Alternative::default() }];
        }
    }
    let mut substitute = |symbol: &mut Symbol| {
        let Kind::Name(name, arguments) = &symbol.kind else { return };
        let Some((parameters, list)) = macros.get(name).filter(|(it, _)| it.len() == arguments.len()) else { return };
        let mut list = list.clone();
        for part in list.parts_mut() {
            if let Some(index) = parameters.iter().position(|it| part.plain_name() == Some(it)) {
                *part = arguments[index].clone();
            }
        }
        symbol.kind = list.kind;
    };
    grammar.rules_mut().for_each(|rule| rule.change(&mut substitute));
}

fn as_list(text: &str, rule: &Rule) -> Option<Symbol> {
    if !text[rule.ty.as_ref()?.span.range()].starts_with("Vec<") {
        return None;
    }
    let (form, element, separator) = match &rule.alternatives[..] {
        [only] => repeated(text, only)?,
        [one, other] => recursive(text, rule, one, other).or_else(|| recursive(text, rule, other, one))?,
        _ => return None,
    };
    let parts = [element, separator].map(|part| Symbol { choice: Choice::No, ..part.clone() });
    // A parameter for both would be copied at each level of nesting.
    (!element.is_like(separator)).then(|| Symbol::new(rule.name.span, Kind::List(form, parts.into())))
}

/// `(<T> ",")* T?`, `(<T> ",")* T` or `T ("," <T>)*`.
fn repeated<'a>(text: &str, alternative: &'a Alternative) -> Option<(&'static str, &'a Symbol, &'a Symbol)> {
    let [first, second] = &alternative.symbols[..] else { return None };
    if let Some([element, separator]) = pair_in_star(first, 0) {
        let (form, last, ways) = match &second.kind {
            Kind::Repeat(inner, Repeat::Optional) => ("sep_trailing", &**inner, &APPENDING_ANY[..]),
            _ => ("sep1", second, &APPENDING[..]),
        };
        return (last.is_like(element) && does(text, alternative, first, second, ways))
            .then_some((form, element, separator));
    }
    let [separator, element] = pair_in_star(second, 1)?;
    (first.is_like(element) && does(text, alternative, second, first, &PREPENDING))
        .then_some(("sep1", element, separator))
}

/// The two symbols of `(a b)*`, if just the one at `chosen` gives the value.
fn pair_in_star(symbol: &Symbol, chosen: usize) -> Option<&[Symbol; 2]> {
    let Kind::Repeat(inner, Repeat::Star) = &symbol.kind else { return None };
    let Kind::Group(pair) = &inner.kind else { return None };
    pair[..].try_into().ok().filter(|_| selected(pair) == [chosen])
}

/// `T => vec![<>]`, and `List "," T`.
fn recursive<'a>(
    text: &str,
    rule: &Rule,
    base: &'a Alternative,
    step: &'a Alternative,
) -> Option<(&'static str, &'a Symbol, &'a Symbol)> {
    let ([only], [list, separator, element]) = (&base.symbols[..], &step.symbols[..]) else { return None };
    let Kind::Name(name, arguments) = &list.kind else { return None };
    let passes_parameters =
        arguments.iter().map(Symbol::plain_name).eq(rule.parameters.iter().map(|it| Some(&*it.text)));
    let code: String = text[base.action.filter(|it| !it.fallible)?.code.range()].split_whitespace().collect();
    let is_singleton = code == "vec![<>]" || variable(only).is_some_and(|name| code == format!("vec![{name}]"));
    let is_list = *name == rule.name.text && passes_parameters && only.is_like(element) && is_singleton;
    (is_list && does(text, step, list, element, &APPENDING)).then_some(("sep1", element, separator))
}

fn variable(symbol: &Symbol) -> Option<&str> {
    if let Choice::Named { name, .. } = &symbol.choice { Some(name) } else { None }
}

/// Whether the action is one of `ways`.
fn does(text: &str, alternative: &Alternative, list: &Symbol, item: &Symbol, ways: &[&str]) -> bool {
    let Some(action) = alternative.action.filter(|action| !action.fallible) else { return false };
    let rust = Rust::new(&text[action.code.range()]);
    let mut found = None;
    let mut words = Vec::new();
    for word in (0..rust.len()).map(|at| rust.word(at)) {
        let is_known =
            |way: &&str| way.split(' ').any(|known| known == word && !["list", "item", "found"].contains(&known));
        words.push(match word {
            _ if Some(word) == variable(list) => "list",
            _ if Some(word) == variable(item) => "item",
            "std" | "iter" | "(" | ")" | "{" | "}" | "[" | "]" | ";" | "," | "=" | ">" | ":" | "!" | "&" => continue,
            _ if ways.iter().any(is_known) => word,
            _ if *found.get_or_insert(word) == word => "found",
            _ => return false,
        });
    }
    ways.contains(&&*words.join(" "))
}

//! Strings and comments end at their first closer. Specifications say so only in words, and the longest match
//! would run on to the last.

use super::classes;
use super::facts::members;
use super::lexical::Sorted;
use super::tree::{Form, Kind, Rules};
use ll1gen_grammar::ast::{Literal, Repeat};

/// The most forms that are looked at to find all that a string can hold.
const MOST_FORMS: usize = 200;

/// Takes the closer out of the characters of `'"' { character } '"'`. So too the backslash, if there are escapes.
pub(super) fn end_at_closer(sorted: &Sorted, rules: &Rules, form: &mut Form) {
    let Kind::Sequence(items) = &mut form.kind else { return };
    let [opener, Form { kind: Kind::Repeat(inside, Repeat::Star | Repeat::Plus), .. }, closer] = &mut items[..] else {
        return;
    };
    let Some(quote @ ("\"" | "'" | "`")) = opener.text().filter(|&opener| closer.text() == Some(opener)) else {
        return;
    };
    let Some(mut ways) = ways(sorted, rules, inside) else { return };
    let holds_quote = |way: &Form| {
        sorted.of(rules, way).set.is_some_and(|set| {
            set.iter().any(|range| quote.starts_with(|c| (range.start()..=range.end()).contains(&c)))
        })
    };
    if !ways.iter().any(holds_quote) {
        return;
    }
    let is_escape = |way: &Form| {
        let body =
            way.name().and_then(|name| rules.place(name)).and_then(|place| rules.all[place].alternatives.first());
        matches!(body.unwrap_or(way).items(), [first, _, ..] if first.text() == Some("\\"))
    };
    let unwanted: Vec<char> = quote.chars().chain(ways.iter().any(is_escape).then_some('\\')).collect();
    for way in &mut ways {
        let Some(mut set) = sorted.of(rules, way).set else { continue };
        let whole = set.clone();
        unwanted.iter().for_each(|&mark| set.difference(&classes::range(mark, mark)));
        if set != whole {
            way.kind = Kind::Class(set);
        }
    }
    **inside = Form { span: inside.span, ..Form::choice(ways) };
}

/// What a form chooses among, looking through the rules that only choose.
fn ways(sorted: &Sorted, rules: &Rules, form: &Form) -> Option<Vec<Form>> {
    let mut ways = Vec::new();
    let mut pending = vec![form];
    for _ in 0..MOST_FORMS {
        let Some(next) = pending.pop() else { return Some(ways).filter(|ways| !ways.is_empty()) };
        let facts = sorted.of(rules, next);
        let rule = next.name().and_then(|name| rules.place(name)).map(|place| &rules.all[place].alternatives[..]);
        match rule.unwrap_or(next.alternatives()) {
            _ if !facts.is_regular => return None,
            several @ [_, _, ..] if facts.set.is_none() => pending.extend(several.iter().rev()),
            _ => ways.push(next.clone()),
        }
    }
    None
}

/// The two marks of `"/*" { character } "*/"`, if what stands between them could hold the closer.
pub(super) fn marks_around_anything(sorted: &Sorted, rules: &Rules, form: &Form) -> Option<(Literal, Literal)> {
    let [opener, Form { kind: Kind::Repeat(inside, Repeat::Star), .. }, closer] = form.items() else { return None };
    let literal = |mark: &Form| Some(Literal { text: mark.text()?.to_owned(), any_case: false, span: mark.span });
    let marks = literal(opener).zip(literal(closer))?;
    let set = sorted.of(rules, inside).set?;
    let is_anything = (' '..='~').all(|wanted| members(&set).take(128).any(|member| member == wanted));
    (is_anything && marks.1.text.is_ascii() && !marks.1.text.contains('\n')).then_some(marks)
}

//! Proposes narrower patterns for a rule that takes too much.

use super::misreadings::Misreading;
use super::words::is_letter;
use ll1gen_base::diagnostic::{Edit, Fix};
use ll1gen_base::source::{Source, Span};
use ll1gen_grammar::Grammar;
use ll1gen_grammar::ast::{Matcher, Name};

/// None of them has been tried.
pub(super) fn narrowings(source: &Source, grammar: &Grammar, found: &Misreading) -> Vec<Fix> {
    let Some((pattern, span)) = taker(source, grammar, found) else { return Vec::new() };
    let text = &found.spelt.text;
    let first = text[found.meant().start];
    let mut fixes = Vec::new();
    let mut propose = |title: String, text: String| {
        if text != pattern.text {
            fixes.push(Fix { title, edits: vec![Edit { span, text }], chooses: true });
        }
    };
    if first == u32::from(b'\n') {
        let without = pattern.text.replace(r"\n", "").replace(r"\s", r"[^\S\n]");
        propose("leave line ends out of this pattern".to_owned(), without);
    }
    if let (Some(last), Some(next)) = (escaped(text[found.read.end - 1]), text.get(found.read.end)) {
        let next = if is_letter(*next) { Some("[A-Za-z_]".to_owned()) } else { escaped(*next) };
        if let Some(next) = next {
            let parts: Vec<String> = alternatives(&pattern.text).map(|it| looking_ahead(it, &last, &next)).collect();
            propose("look ahead, so that the pattern does not end there".to_owned(), parts.join("|"));
        }
    }
    if let (Some([at_start, later]), Some(first)) = (excluded(&pattern.text), escaped(first)) {
        propose(format!("keep the pattern from starting with `{first}`"), format!("[^{first}{at_start}][^{later}]*"));
    }
    fixes
}

/// Makes a skip of white space take one character at a time, so that it is never longer than a line end.
pub(super) fn one_blank_at_a_time(source: &Source, grammar: &Grammar, found: &Misreading) -> Option<Edit> {
    let (pattern, span) = taker(source, grammar, found)?;
    let is_blanks =
        |part: &&str| *part == r"\s" || part.starts_with('[') && !part.starts_with("[^") && part.ends_with(']');
    let mut parts = Vec::new();
    for part in alternatives(&pattern.text) {
        parts.push(part.strip_suffix('+').filter(is_blanks).unwrap_or(part));
    }
    let text = parts.join("|");
    (text != pattern.text).then_some(Edit { span, text })
}

/// The pattern that takes too much, and where it stands between its quotes.
fn taker<'g>(source: &Source, grammar: &'g Grammar, found: &Misreading) -> Option<(&'g Name, Span)> {
    let Matcher::Pattern(pattern) = &grammar.lex_rules[found.read.rule].matcher else { return None };
    let written = source.slice(pattern.span);
    let quote = written.find('"').filter(|&quote| written[quote + 1..].starts_with(&pattern.text))?;
    let start = pattern.span.start as usize + quote + 1;
    Some((pattern, Span::new(start, start + pattern.text.len())))
}

/// A sign as a pattern. A quote would end the raw string.
fn escaped(character: u32) -> Option<String> {
    let sign = char::from_u32(character).filter(|&sign| sign.is_ascii_punctuation() && sign != '"')?;
    Some(if r"\.+*?()|[]{}^$-".contains(sign) { format!("\\{sign}") } else { sign.to_string() })
}

/// What a pattern of free text leaves out at its start, and after that: `.+`, `[^…]+` or `[^…][^…]*`.
fn excluded(pattern: &str) -> Option<[&str; 2]> {
    if pattern == ".+" {
        return Some([r"\n"; 2]);
    }
    let rest = pattern.strip_prefix("[^")?;
    let classes = match rest.strip_suffix("]+") {
        Some(only) => [only; 2],
        None => rest.strip_suffix("]*")?.split_once("][^")?.into(),
    };
    let is_plain = |class: &&str| !class.replace(r"\]", "").contains(']') && !class.starts_with('-');
    classes.iter().all(is_plain).then_some(classes)
}

/// The outermost alternatives of a pattern.
fn alternatives(pattern: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let mut is_escaped = false;
    pattern.split(move |character| {
        if std::mem::take(&mut is_escaped) {
            return false;
        }
        is_escaped = character == '\\';
        depth += i32::from("([".contains(character)) - i32::from(")]".contains(character));
        character == '|' && depth == 0
    })
}

/// `alternative`, which may no longer end in the sign `last` where `next` follows. Its other matches stay.
fn looking_ahead(alternative: &str, last: &str, next: &str) -> String {
    if alternative.ends_with(last) {
        return format!("{alternative}(?!{next})");
    }
    let Some((head, tail)) = alternative.split_once(last) else { return alternative.to_owned() };
    if let Some(others) = tail.strip_prefix("(?!") {
        return format!("{head}{last}(?!{next}|{others}");
    }
    let is_class = |text: &&str| *text == r"\d" || text.starts_with('[') && text.find(']') == Some(text.len() - 1);
    match tail.strip_suffix('*').filter(is_class) {
        Some(class) => format!("{head}{last}{class}+|{head}{last}(?!{next})"),
        None => alternative.to_owned(),
    }
}

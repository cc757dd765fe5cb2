//! A pattern for the prefixes of a pattern's words, by recursion on its structure.
//!
//! Recursion here is as deep as the pattern nests, which is limited.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

/// A longer sequence is halved, so that the result nests no deeper than a regex engine allows.
const LONGEST_CHAIN: usize = 12;

/// The pattern has no look-around.
pub fn prefixes(hir: &Hir) -> Hir {
    without_dead_ends(hir).map_or(Hir::fail(), |hir| of(&hir))
}

/// The same pattern with no groups, and no parts that match no word. `None` if nothing is left.
fn without_dead_ends(hir: &Hir) -> Option<Hir> {
    Some(match hir.kind() {
        HirKind::Class(class) if class.is_empty() => return None,
        HirKind::Capture(group) => without_dead_ends(&group.sub)?,
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(without_dead_ends).collect::<Option<_>>()?),
        HirKind::Alternation(choices) => Some(choices.iter().filter_map(without_dead_ends).collect::<Vec<_>>())
            .filter(|left| !left.is_empty())
            .map(Hir::alternation)?,
        HirKind::Repetition(repeat) => match without_dead_ends(&repeat.sub) {
            Some(sub) => Hir::repetition(repeat.with(sub)),
            None => (repeat.min == 0).then(Hir::empty)?,
        },
        _ => hir.clone(),
    })
}

fn at_most(max: Option<u32>, sub: Hir) -> Hir {
    Hir::repetition(Repetition { min: 0, max, greedy: true, sub: Box::new(sub) })
}

fn is_one_character(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().count() == 1,
        kind => matches!(kind, HirKind::Class(_)),
    }
}

fn of(hir: &Hir) -> Hir {
    match hir.kind() {
        _ if is_one_character(hir) => at_most(Some(1), hir.clone()),
        HirKind::Literal(_) => of_sequence(&characters_and_parts(std::slice::from_ref(hir))),
        HirKind::Concat(parts) => of_sequence(&characters_and_parts(parts)),
        HirKind::Alternation(choices) => Hir::alternation(choices.iter().map(of).collect()),
        HirKind::Repetition(repeat) if is_one_character(&repeat.sub) => at_most(repeat.max, (*repeat.sub).clone()),
        // Some whole words, and then a prefix of one more.
        HirKind::Repetition(repeat) => Hir::concat(vec![
            at_most(repeat.max.map(|max| max.saturating_sub(1)), (*repeat.sub).clone()),
            of(&repeat.sub),
        ]),
        _ => hir.clone(),
    }
}

fn characters_and_parts(parts: &[Hir]) -> Vec<Hir> {
    let split = |part: &Hir| match part.kind() {
        HirKind::Literal(literal) => {
            String::from_utf8_lossy(&literal.0).chars().map(|c| Hir::literal(c.to_string().into_bytes())).collect()
        }
        _ => vec![part.clone()],
    };
    parts.iter().flat_map(split).collect()
}

/// A prefix of the first part, or all of that and a prefix of the rest.
fn of_sequence(parts: &[Hir]) -> Hir {
    if let [only] = parts {
        return of(only);
    }
    let (first, rest) = parts.split_at(if parts.len() > LONGEST_CHAIN { parts.len() / 2 } else { 1 });
    let (whole, begun) = (Hir::concat(first.to_vec()), of_sequence(first));
    let further = Hir::concat(vec![whole.clone(), of_sequence(rest)]);
    match () {
        _ if is_one_character(&whole) => at_most(Some(1), further),
        _ if begun == whole => further,
        _ => Hir::alternation(vec![begun, further]),
    }
}

/// As a person would write it: with no needless brackets, and with classes such as `\d` by their names.
pub struct Writer {
    named: Vec<(Hir, &'static str)>,
}

impl Writer {
    pub fn new() -> Self {
        let names = [".", "(?s:.)", r"\d", r"\D", r"\s", r"\S", r"\w", r"\W", r"\pL", r"[^\s\S]"];
        Writer { named: names.into_iter().filter_map(|name| Some((regex_syntax::parse(name).ok()?, name))).collect() }
    }

    pub fn text(&self, hir: &Hir) -> String {
        let part = |part: &Hir, needs_brackets: bool| match self.text(part) {
            text if needs_brackets => format!("({text})"),
            text => text,
        };
        match hir.kind() {
            HirKind::Empty => "()".to_owned(),
            HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().map(escaped).collect(),
            HirKind::Class(class) => match self.named.iter().find(|(named, _)| named == hir) {
                Some((_, name)) => (*name).to_owned(),
                None => class_text(class),
            },
            HirKind::Concat(parts) => {
                parts.iter().map(|it| part(it, matches!(it.kind(), HirKind::Alternation(_)))).collect()
            }
            HirKind::Alternation(choices) => choices.iter().map(|it| self.text(it)).collect::<Vec<_>>().join("|"),
            HirKind::Repetition(repeat) => {
                let count = match (repeat.min, repeat.max) {
                    (0, Some(1)) => "?".to_owned(),
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (min, None) => format!("{{{min},}}"),
                    (min, Some(max)) if min == max => format!("{{{min}}}"),
                    (min, Some(max)) => format!("{{{min},{max}}}"),
                };
                part(&repeat.sub, !is_one_character(&repeat.sub)) + &count
            }
            HirKind::Capture(_) | HirKind::Look(_) => hir.to_string(),
        }
    }
}

/// `[a-z]`, or `[^"]` where that is shorter.
fn class_text(class: &Class) -> String {
    let Some(class) = (match class {
        Class::Unicode(class) => Some(class.clone()),
        Class::Bytes(class) => class.to_unicode_class(),
    }) else {
        return Hir::class(class.clone()).to_string();
    };
    let mut others = class.clone();
    others.negate();
    let (mark, shown) = if others.ranges().len() < class.ranges().len() { ("^", others) } else { ("", class) };
    let member = |c: char| if "-&~".contains(c) { format!("\\{c}") } else { escaped(c) };
    let ranges = shown.iter().map(|range| match range.len() {
        1 => member(range.start()),
        2 => member(range.start()) + &member(range.end()),
        _ => format!("{}-{}", member(range.start()), member(range.end())),
    });
    format!("[{mark}{}]", ranges.collect::<String>())
}

fn escaped(c: char) -> String {
    match c {
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if r"\.+*?()|[]{}^$".contains(c) => format!("\\{c}"),
        _ if c.is_ascii_graphic() || c == ' ' || c.is_alphanumeric() => c.to_string(),
        _ => format!("\\x{{{:X}}}", u32::from(c)),
    }
}

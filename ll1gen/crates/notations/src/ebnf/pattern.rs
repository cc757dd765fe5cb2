//! Writes regular forms as patterns.

use super::lexical::Sorted;
use super::tree::{Form, Kind, Rules};
use super::{Fragment, classes};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;
use ll1gen_base::{graph, limits};
use ll1gen_grammar::ast::Repeat;
use regex_syntax::hir::ClassUnicode;

/// How tightly a pattern holds together, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Sequence,
    Atom,
}

#[derive(Clone)]
pub(super) struct Pattern {
    /// With the rules that it uses written out.
    pub whole: String,
    /// With `(?&name)` for them.
    pub brief: String,
    /// Of `whole`, and of `brief`.
    bindings: [Binding; 2],
}

impl Pattern {
    fn plain(text: String, binding: Binding) -> Pattern {
        Pattern { whole: text.clone(), brief: text, bindings: [binding; 2] }
    }

    /// Its two texts, in parentheses if they are looser than `least`.
    fn texts(&self, least: Binding) -> [String; 2] {
        let enclosed = |text: &String, binding| if binding < least { format!("({text})") } else { text.clone() };
        [enclosed(&self.whole, self.bindings[0]), enclosed(&self.brief, self.bindings[1])]
    }

    fn joined(mut parts: Vec<Pattern>, binding: Binding) -> Pattern {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let separator = if binding == Binding::Choice { "|" } else { "" };
        let (whole, brief): (Vec<String>, Vec<String>) = parts.iter().map(|part| part.texts(binding).into()).unzip();
        Pattern { whole: whole.join(separator), brief: brief.join(separator), bindings: [binding; 2] }
    }

    fn repeated(&self, repeat: Repeat) -> Pattern {
        let mark = match repeat {
            Repeat::Optional => "?",
            Repeat::Star => "*",
            Repeat::Plus => "+",
        };
        let [whole, brief] = self.texts(Binding::Atom).map(|text| text + mark);
        Pattern { whole, brief, bindings: [Binding::Sequence; 2] }
    }
}

pub(super) struct Patterns<'a> {
    rules: &'a Rules,
    sorted: &'a Sorted,
    /// By rule, for those that tokens need.
    of_rules: Vec<Option<Pattern>>,
    /// The same without the empty text, where a rule can match that and something else.
    of_filled_rules: Vec<Option<Pattern>>,
    /// How much has been copied from one pattern into another.
    copied_bytes: usize,
}

impl<'a> Patterns<'a> {
    /// Prepares for the patterns of `tokens`.
    pub fn new(rules: &'a Rules, sorted: &'a Sorted, tokens: &[&Form]) -> Fallible<Self> {
        let mut used = Vec::new();
        for token in tokens {
            token.walk(&mut |form| used.extend(form.name().and_then(|name| rules.place(name))));
        }
        let is_needed = graph::reachable(&rules.uses(), used.into_iter().map(|place| place as u32));
        let none = vec![None; rules.all.len()];
        let mut patterns = Patterns { rules, sorted, of_rules: none.clone(), of_filled_rules: none, copied_bytes: 0 };
        for &place in sorted.inner_first.iter().filter(|&&place| is_needed[place]) {
            let body = rules.all[place].body();
            patterns.of_rules[place] = Some(patterns.of(&body)?);
            if sorted.facts[place].is_nullable {
                patterns.of_filled_rules[place] = patterns.filled(&body)?;
            }
        }
        Ok(patterns)
    }

    pub fn fragments(&self) -> Vec<Fragment> {
        let fragment = |&place: &usize| {
            let name = &self.rules.all[place].name;
            let pattern = self.of_rules[place].as_ref()?.brief.clone();
            Some(Fragment { name: name.text.clone(), span: name.span, pattern })
        };
        self.sorted.inner_first.iter().filter_map(fragment).collect()
    }

    fn count(&mut self, pattern: Pattern, span: Span) -> Fallible<Pattern> {
        self.copied_bytes += pattern.whole.len() + 1;
        if self.copied_bytes > limits::SOURCE_BYTES {
            let message = format!("written out, the tokens' patterns pass {} MiB", limits::SOURCE_BYTES >> 20);
            return Diagnostic::error(Code::Limit, message).at(span, "the limit is reached here").into();
        }
        Ok(pattern)
    }

    fn all(&mut self, forms: &[Form]) -> Fallible<Vec<Pattern>> {
        forms.iter().map(|form| self.of(form)).collect()
    }

    fn of(&mut self, form: &Form) -> Fallible<Pattern> {
        let pattern = match &form.kind {
            Kind::Name(name) => {
                let used = self.rules.place(name).and_then(|place| self.of_rules[place].as_ref());
                let used = used.expect("a token's rules are regular, and come before it");
                Pattern {
                    whole: used.whole.clone(),
                    brief: format!("(?&{name})"),
                    bindings: [used.bindings[0], Binding::Atom],
                }
            }
            Kind::Text(text) => {
                let binding = if text.chars().count() == 1 { Binding::Atom } else { Binding::Sequence };
                Pattern::plain(text.chars().map(|c| escaped(c, r"\.+*?()|[]{}^$")).collect(), binding)
            }
            Kind::Class(class) => Pattern::plain(class_text(class), Binding::Atom),
            Kind::Sequence(items) => Pattern::joined(self.all(items)?, Binding::Sequence),
            Kind::Choice(alternatives) => {
                let mut pattern = Pattern::joined(self.all(alternatives)?, Binding::Choice);
                // A choice among characters is a class.
                if let Some(set) = self.sorted.of(self.rules, form).set {
                    pattern.whole = class_text(&set);
                    pattern.bindings[0] = Binding::Atom;
                    if !pattern.brief.contains("(?&") {
                        pattern = Pattern::plain(pattern.whole, Binding::Atom);
                    }
                }
                pattern
            }
            Kind::Repeat(inner, repeat) => self.of(inner)?.repeated(*repeat),
            Kind::Except(_) => unreachable!("each exception is a class by now, or an error"),
        };
        self.count(pattern, form.span)
    }

    /// The pattern for all that `form` matches but the empty text, which no token may match.
    pub fn filled(&mut self, form: &Form) -> Fallible<Option<Pattern>> {
        if !self.sorted.of(self.rules, form).is_nullable {
            return self.of(form).map(Some);
        }
        let mut ways = Vec::new();
        match &form.kind {
            Kind::Name(name) => {
                ways.extend(self.rules.place(name).and_then(|place| self.of_filled_rules[place].clone()))
            }
            Kind::Repeat(inner, Repeat::Optional) => ways.extend(self.filled(inner)?),
            Kind::Repeat(inner, _) => ways.extend(self.filled(inner)?.map(|once| once.repeated(Repeat::Plus))),
            Kind::Sequence(items) => {
                // One way for each item that can be the first to match something.
                for (index, item) in items.iter().enumerate() {
                    let Some(first) = self.filled(item)? else { continue };
                    let parts = [first].into_iter().chain(self.all(&items[index + 1..])?);
                    ways.push(Pattern::joined(parts.collect(), Binding::Sequence));
                }
            }
            _ => {
                for alternative in form.parts() {
                    ways.extend(self.filled(alternative)?);
                }
            }
        }
        if ways.is_empty() {
            return Ok(None);
        }
        self.count(Pattern::joined(ways, Binding::Choice), form.span).map(Some)
    }
}

/// `marks` are those that need a backslash here.
fn escaped(character: char, marks: &str) -> String {
    match character {
        '\t' | '\r' | '\n' => character.escape_default().to_string(),
        _ if marks.contains(character) => format!("\\{character}"),
        ' '..='~' => character.to_string(),
        _ => format!("\\x{{{:X}}}", u32::from(character)),
    }
}

fn class_text(class: &ClassUnicode) -> String {
    let mut complement = class.clone();
    complement.negate();
    let has_no_bounds = class.iter().next().is_some_and(|first| first.start() == '\0')
        && class.iter().last().is_some_and(|last| last.end() == char::MAX);
    let (sign, mut listed) = if has_no_bounds { ("^", complement) } else { ("", class.clone()) };
    if listed.ranges().is_empty() {
        return if has_no_bounds { r"[\s\S]" } else { r"[^\s\S]" }.to_owned();
    }
    let categories = take_categories(&mut listed);
    let member = |character: char| escaped(character, r"\[]^-&~");
    let ranges = listed.iter().map(|range| match range.len() {
        1 => member(range.start()),
        2 => member(range.start()) + &member(range.end()),
        _ => format!("{}-{}", member(range.start()), member(range.end())),
    });
    format!("[{sign}{categories}{}]", ranges.collect::<String>())
}

/// Takes whole Unicode categories out of a class, and gives their names, which are far shorter than their ranges.
fn take_categories(class: &mut ClassUnicode) -> String {
    const FEWEST_RANGES: usize = 50;
    let mut names = String::new();
    for name in [r"\p{L}", r"\p{Lu}", r"\p{Ll}", r"\p{N}", r"\p{Nd}"] {
        let Some(category) = (class.ranges().len() >= FEWEST_RANGES).then(|| classes::of_pattern(name)).flatten()
        else {
            break;
        };
        let mut missing = category.clone();
        missing.difference(class);
        if missing.ranges().is_empty() {
            class.difference(&category);
            names += name;
        }
    }
    names
}

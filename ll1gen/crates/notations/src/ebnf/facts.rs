//! What a form can match, as far as that tells a word from a sentence.

use super::classes;
use super::lexical::Sorted;
use super::tree::{Form, Kind, Rules};
use ll1gen_grammar::ast::Repeat;
use regex_syntax::hir::ClassUnicode;

/// A choice among this many letters or digits is a class, though it is written out.
const SMALLEST_ALPHABET: usize = 5;

/// A class of up to this many marks, such as `[+-]`, is a choice of literals.
const MOST_MARKS: usize = 8;

pub(super) const BLANKS: [char; 4] = [' ', '\t', '\r', '\n'];

/// What a form starts or ends with.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Edge {
    #[default]
    Other,
    Token,
    /// One character of a class.
    Character,
}

#[derive(Clone, Default)]
pub(super) struct Facts {
    /// Whether no recursion lies below it, so that a pattern can match it.
    pub is_regular: bool,
    pub is_nullable: bool,
    /// What it matches, if that is always one character.
    pub set: Option<ClassUnicode>,
    /// Which of `BLANKS` it can hold, and whether it can hold anything else.
    pub blanks: [bool; 4],
    pub has_ink: bool,
    /// Whether a class is written in it, and whether one lies anywhere below it.
    pub has_class: bool,
    pub reaches_class: bool,
    /// Whether it is one character of a class.
    pub is_character: bool,
    /// Whether it puts a character of a class straight beside another, or between quotes.
    pub is_glued: bool,
    /// Whether it can start with a class that has a space in it, as the inside of a string does.
    pub is_wide: bool,
    first: Edge,
    last: Edge,
}

impl Facts {
    /// Whether it matches white space, and nothing else.
    pub fn is_blank(&self) -> bool {
        self.is_regular && !self.has_ink && self.blanks.contains(&true)
    }

    /// Whether it is the white space that is skipped. A line break alone is a token.
    pub fn is_spacing(&self) -> bool {
        self.is_blank() && self.blanks[0]
    }

    pub fn of_set(set: ClassUnicode, is_class: bool) -> Facts {
        let blanks = BLANKS.map(|blank| set.iter().any(|range| (range.start()..=range.end()).contains(&blank)));
        let has_ink = members(&set).any(|member| !member.is_whitespace());
        let is_character = is_class && has_ink;
        let edge = if is_character { Edge::Character } else { Edge::Other };
        Facts {
            is_regular: true,
            set: Some(set),
            blanks,
            has_ink,
            reaches_class: is_character,
            is_character,
            is_wide: is_character && blanks[0],
            first: edge,
            last: edge,
            ..Facts::default()
        }
    }

    /// Takes in what holds of a form if it holds of any part, or of all parts.
    fn absorb(&mut self, part: &Facts) {
        self.is_regular &= part.is_regular;
        self.blanks = std::array::from_fn(|index| self.blanks[index] || part.blanks[index]);
        self.has_ink |= part.has_ink;
        self.has_class |= part.has_class;
        self.reaches_class |= part.reaches_class;
        self.is_glued |= part.is_glued;
    }
}

pub(super) fn members(set: &ClassUnicode) -> impl Iterator<Item = char> + '_ {
    set.iter().flat_map(|range| range.start()..=range.end())
}

pub(super) fn is_few_marks(set: &ClassUnicode) -> bool {
    members(set).nth(MOST_MARKS).is_none() && !members(set).any(char::is_alphanumeric)
}

fn are_glued(left: Edge, right: Edge) -> bool {
    left.min(right) > Edge::Other && left.max(right) == Edge::Character
}

impl Sorted {
    pub fn of(&self, rules: &Rules, form: &Form) -> Facts {
        match &form.kind {
            Kind::Name(name) => rules.place(name).map_or_else(Facts::default, |place| self.of_rule(place)),
            Kind::Text(text) => of_text(text),
            Kind::Class(class) => {
                let facts = Facts::of_set(class.clone(), !is_few_marks(class));
                Facts { has_class: facts.is_character, ..facts }
            }
            Kind::Sequence(items) => self.of_sequence(rules, items),
            Kind::Choice(alternatives) => self.of_choice(rules, alternatives),
            Kind::Repeat(inner, repeat) => {
                let inner = self.of(rules, inner);
                Facts {
                    is_nullable: inner.is_nullable || *repeat != Repeat::Plus,
                    is_glued: inner.is_glued || *repeat != Repeat::Optional && are_glued(inner.last, inner.first),
                    set: None,
                    is_character: false,
                    ..inner
                }
            }
            Kind::Except(_) => Facts::default(),
        }
    }

    /// A rule as seen from where it is used.
    fn of_rule(&self, place: usize) -> Facts {
        let facts = self.facts[place].clone();
        let edge = match () {
            _ if facts.is_character => Edge::Character,
            _ if facts.reaches_class && self.is_token[place] => Edge::Token,
            _ => Edge::Other,
        };
        Facts { has_class: false, is_glued: false, first: edge, last: edge, ..facts }
    }

    fn of_sequence(&self, rules: &Rules, items: &[Form]) -> Facts {
        let parts: Vec<Facts> = items.iter().map(|item| self.of(rules, item)).collect();
        let mut facts = Facts { is_regular: true, is_nullable: true, ..Facts::default() };
        for part in &parts {
            facts.absorb(part);
            facts.is_glued |= are_glued(facts.last, part.first);
            if facts.is_nullable {
                facts.first = facts.first.max(part.first);
                facts.is_wide |= part.is_wide;
            }
            facts.last = if part.is_nullable { facts.last.max(part.last) } else { part.last };
            facts.is_nullable &= part.is_nullable;
        }
        facts.is_glued |= Sorted::is_delimited(items, &parts);
        facts
    }

    /// Whether it is text between quotes or other marks.
    fn is_delimited(items: &[Form], parts: &[Facts]) -> bool {
        let ([opener, _, .., _], [first, inside @ .., last]) = (items, parts) else { return false };
        let is_quote = |set: &ClassUnicode| members(set).all(|member| "\"'`".contains(member));
        let has_quotes = first.set.as_ref().is_some_and(is_quote) && last.set.as_ref().is_some_and(is_quote);
        let has_marks = (opener.text().is_some() || first.set.is_some()) && !first.reaches_class && !last.reaches_class;
        has_marks && inside.iter().any(|part| part.is_wide || has_quotes && part.reaches_class)
    }

    pub fn of_choice(&self, rules: &Rules, alternatives: &[Form]) -> Facts {
        let mut facts = Facts { is_regular: true, set: Some(ClassUnicode::empty()), ..Facts::default() };
        let mut ranges = Some(Vec::new());
        for part in alternatives.iter().map(|form| self.of(rules, form)) {
            facts.absorb(&part);
            facts.is_nullable |= part.is_nullable;
            facts.is_wide |= part.is_wide;
            facts.first = facts.first.max(part.first);
            facts.last = facts.last.max(part.last);
            match (&mut ranges, &part.set) {
                (Some(ranges), Some(set)) => ranges.extend(set.iter().copied()),
                _ => ranges = None,
            }
        }
        let Some(set) = ranges.map(ClassUnicode::new) else { return Facts { set: None, ..facts } };
        let is_alphabet = members(&set).filter(|member| member.is_alphanumeric()).nth(SMALLEST_ALPHABET - 1).is_some();
        Facts { has_class: facts.has_class, ..Facts::of_set(set, facts.reaches_class || is_alphabet) }
    }
}

fn of_text(text: &str) -> Facts {
    let mut characters = text.chars();
    match (characters.next(), characters.next()) {
        (Some(only), None) => Facts::of_set(classes::range(only, only), false),
        _ => Facts {
            is_regular: true,
            blanks: BLANKS.map(|blank| text.contains(blank)),
            has_ink: !text.trim().is_empty(),
            ..Facts::default()
        },
    }
}

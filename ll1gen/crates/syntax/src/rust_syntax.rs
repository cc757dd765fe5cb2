//! As much of Rust's syntax as the reader needs.
//!
//! rustc judges the user's types, paths and patterns. These checks only find where one has run on into the
//! grammar around it, which spares every build a parser for Rust.

use ll1gen_base::rust_tokens::{Kind, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    /// A type, or a path.
    Type,
    /// Generic parameters, or what follows `where`.
    Bounds,
    Pattern,
    Use,
    Visibility,
}

/// Words that another word may follow.
const JOINERS: &str = "as const dyn extern for impl in mut ref unsafe use";

/// What came last.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Joiner,
    Lifetime,
    Word,
    /// A literal, or something in brackets.
    Whole,
}

/// Whether `tokens` could be a `shape`. What is inside brackets is not looked at.
pub(crate) fn could_be(shape: Shape, text: &str, tokens: &[Token]) -> bool {
    let word = |token: &Token| &text[token.span.range()];
    let punctuation = match shape {
        Shape::Type => "&*:+!?-$",
        Shape::Bounds => "&*:+!?-$,",
        Shape::Pattern => "&:|.=-@!$",
        Shape::Use => ":*$",
        Shape::Visibility => {
            return tokens.get(2).is_some_and(|it| ["crate", "self", "super", "in"].contains(&word(it)));
        }
    };
    let mut last = Last::Joiner;
    // For each `<` that is open: whether it follows `for`, so that a type comes after it.
    let mut angles: Vec<bool> = Vec::new();
    let mut index = 0;
    while let Some(token) = tokens.get(index) {
        let before = if index == 0 { "" } else { word(&tokens[index - 1]) };
        let is_apart = matches!(last, Last::Joiner | Last::Lifetime);
        let (fits, now) = match token.kind {
            Kind::Doc => (true, last),
            Kind::Lifetime => (last == Last::Joiner, Last::Lifetime),
            Kind::Identifier if JOINERS.split(' ').any(|joiner| joiner == word(token)) => {
                (is_apart || word(token) == "as", Last::Joiner)
            }
            Kind::Identifier => (is_apart, Last::Word),
            Kind::Open(bracket, length) => {
                index += length as usize;
                let takes_arguments = last == Last::Word && (bracket == '(' || shape == Shape::Pattern);
                let is_block = bracket == '{' && shape == Shape::Type && angles.is_empty() && before != "!";
                (takes_arguments || is_apart && !is_block, Last::Whole)
            }
            Kind::Punct('<') => {
                angles.push(before == "for");
                (shape != Shape::Use, Last::Joiner)
            }
            Kind::Punct('>') if before == "-" => (true, Last::Joiner),
            Kind::Punct('>') => match angles.pop() {
                Some(true) => (true, Last::Joiner),
                binder => (binder.is_some(), Last::Whole),
            },
            Kind::Punct(',' | '=') if !angles.is_empty() => (true, Last::Joiner),
            Kind::Punct(mark) => (punctuation.contains(mark), Last::Joiner),
            Kind::String if before == "extern" => (true, Last::Joiner),
            Kind::Quoted if !is_character(word(token)) => (false, last),
            // `b'x'` is a word and a character.
            _ => ((is_apart || before == "b") && (shape == Shape::Pattern || !angles.is_empty()), Last::Whole),
        };
        if !fits {
            return false;
        }
        last = now;
        index += 1;
    }
    let may_end_open = tokens.last().is_some_and(|token| ["!", "*", ".", ","].contains(&word(token)));
    angles.is_empty() && (last != Last::Joiner || may_end_open)
}

fn is_character(quoted: &str) -> bool {
    unescape(&quoted[1..quoted.len() - 1]).is_some_and(|text| text.chars().count() == 1) || quoted.starts_with("'\\x")
}

pub(crate) fn bracket_depth(tokens: &[Token]) -> usize {
    let (mut depth, mut deepest) = (0, 0);
    for token in tokens {
        match token.kind {
            Kind::Open(..) => depth += 1,
            Kind::Close(_) => depth -= 1,
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// The value of a string literal, raw or not.
pub(crate) fn string_value(literal: &str) -> Option<String> {
    match literal.strip_prefix('r') {
        Some(raw) => Some(raw.trim_matches('#').strip_prefix('"')?.strip_suffix('"')?.to_owned()),
        None => unescape(literal.strip_prefix('"')?.strip_suffix('"')?),
    }
}

fn unescape(mut rest: &str) -> Option<String> {
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        value += plain;
        let letter = escape.chars().next()?;
        rest = &escape[letter.len_utf8()..];
        match letter {
            'n' => value.push('\n'),
            'r' => value.push('\r'),
            't' => value.push('\t'),
            '0' => value.push('\0'),
            '\\' | '"' | '\'' => value.push(letter),
            '\n' => rest = rest.trim_start_matches([' ', '\t', '\n', '\r']),
            'x' => {
                value.push(character(rest.get(..2)?).filter(char::is_ascii)?);
                rest = &rest[2..];
            }
            'u' => {
                let (digits, after) = rest.strip_prefix('{')?.split_once('}')?;
                value.push(character(&digits.replace('_', ""))?);
                rest = after;
            }
            _ => return None,
        }
    }
    Some(value + rest)
}

fn character(hex: &str) -> Option<char> {
    let is_hex = hex.len() <= 6 && hex.bytes().all(|digit| digit.is_ascii_hexdigit());
    char::from_u32(u32::from_str_radix(hex, 16).ok().filter(|_| is_hex)?)
}

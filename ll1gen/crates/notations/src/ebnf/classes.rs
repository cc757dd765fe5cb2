//! Character classes, and how to tell `[a-z]` from Wirth's `[ optional ]`.

use super::words::{DEFINERS, ahead, bracketed_length, closing_quote, line_ahead, quoted};
use crate::characters::{BARS, is_letter, run_length};
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use std::collections::HashSet;

/// What a whole file shows of its style, for the marks that could be read in two ways.
pub(super) struct Habits<'a> {
    /// Each word that stands before a definer.
    heads: HashSet<&'a str>,
    /// Whether `\n` is a line break. The specifications have no escapes, but most people use them.
    pub has_escapes: bool,
    /// Whether `/` and `!` stand for `|`, as ISO 14977 allows.
    pub lacks_bars: bool,
    /// Whether `?` marks what is optional, so that brackets are free for classes.
    has_question_marks: bool,
    has_braces: bool,
}

impl<'a> Habits<'a> {
    pub fn of(text: &'a str) -> Self {
        // In `"\" x` the backslash is the text itself, and in `"\""` it is an escape.
        let is_lone = |quoted: &str| {
            let quote = &quoted[..1];
            text.match_indices(quoted).any(|(at, _)| {
                let after = &text[at + quoted.len()..];
                !after.starts_with(quote) && !after.starts_with(['\\', '"', '\''])
            })
        };
        let follows_operand = |(at, _): (usize, &str)| text[..at].ends_with(|c| is_letter(c) || ")]".contains(c));
        let is_unquoted = |(at, _): (usize, &str)| !text[..at].ends_with(['"', '\'', '`', '‘', '“']);
        Habits {
            heads: heads(text),
            has_escapes: !is_lone("\"\\\"") && !is_lone("'\\'"),
            lacks_bars: !text.contains(BARS) && !text.contains("::=") && text.contains(','),
            has_question_marks: text.match_indices(['?', '+', '*']).any(follows_operand),
            has_braces: text.match_indices('{').any(is_unquoted),
        }
    }

    pub fn defines(&self, name: &str) -> bool {
        self.heads.contains(name)
    }

    /// The length of the class that `text` starts with, if it starts with one.
    pub fn class_length(&self, text: &str) -> Option<usize> {
        let line = line_ahead(text.strip_prefix('[')?);
        let inside = &line[..self.class_end(line)?];
        let is_class = match inside {
            "" => false,
            "'\"" | "\"'" => true,
            _ if !self.holds_a_form(ahead(&text[1..])) => true,
            _ if inside.trim().is_empty() => self.has_question_marks,
            _ => inside.split_whitespace().all(|word| self.is_class_content(word, word == inside)),
        };
        is_class.then_some(inside.len() + 2)
    }

    fn class_end(&self, line: &str) -> Option<usize> {
        let first = line.find(']')?;
        let backslashes = line[..first].len() - line[..first].trim_end_matches('\\').len();
        let is_escaped = self.has_escapes && backslashes % 2 == 1;
        // The W3C ends some classes with a backslash. One that goes on has its `]` before any space or `[`.
        let further = line[first + 1..].find([']', ' ', '[']).map(|length| first + 1 + length);
        Some(further.filter(|&end| is_escaped && line[end..].starts_with(']')).unwrap_or(first))
    }

    /// Whether what follows a `[` could be an optional part, up to its `]`.
    fn holds_a_form(&self, mut rest: &str) -> bool {
        let mut depth = 0;
        let mut has_operand = false;
        while let Some(next) = rest.chars().next() {
            let mut length = next.len_utf8();
            match next {
                ']' if depth == 0 => return true,
                '(' if rest.starts_with("(*") => length = rest.find("*)").map_or(rest.len(), |end| end + 2),
                '/' if rest.starts_with("/*") => length = rest.find("*/").map_or(rest.len(), |end| end + 2),
                '[' | '{' | '(' => depth += 1,
                ']' | '}' | ')' if depth > 0 && has_operand => depth -= 1,
                // No class ends in a space after a mark, but a book may leave a token unquoted: `[ + term ]`.
                ' ' if !has_operand && line_ahead(rest).split(']').next().is_some_and(is_spaced_out) => return true,
                _ if next.is_whitespace() => {}
                _ if is_letter(next) => has_operand = true,
                _ if closing_quote(next).is_some() => match quoted(rest, self.has_escapes) {
                    Some((_, quoted_length)) => (length, has_operand) = (quoted_length, true),
                    None => return false,
                },
                '<' | '⟨' | '〈' => match bracketed_length(rest) {
                    Some(name_length) => (length, has_operand) = (name_length, true),
                    None => return false,
                },
                // Only a class inside the optional part can hold other marks.
                _ if depth > 0 && next != '\\' => has_operand = true,
                _ if has_operand && (BARS.contains(&next) || ",?*+-…".contains(next) || rest.starts_with("..")) => {
                    length = length.max(run_length(rest, |c| c == '.'));
                }
                _ => return false,
            }
            rest = &rest[length..];
        }
        // An optional part may be longer than any word, and a class may not.
        depth == 0 && has_operand
    }

    /// Whether a word between brackets lists characters, such as `a-z` or `eE`, and does not name a rule or a keyword.
    fn is_class_content(&self, word: &str, is_alone: bool) -> bool {
        let has_form = word.contains(|c| closing_quote(c).is_some() || "<⟨〈[{(".contains(c));
        let mut names = word.split(|c| !is_letter(c) && c != '-').filter(|name| !name.is_empty());
        if has_form || names.any(|name| self.defines(name)) {
            return false;
        }
        let characters: Vec<char> = word.chars().collect();
        let is_range = |run: &&[char]| run[1] == '-' && run[0] < run[2] && are_alike(run[0], run[2]);
        let ranges = characters.windows(3).filter(is_range).count();
        let letters = characters.iter().filter(|c| c.is_alphanumeric()).count();
        if ranges > 0 {
            return letters <= 2 * ranges + 2;
        }
        let in_other_case = |c: &char| characters.iter().any(|other| other != c && other.eq_ignore_ascii_case(c));
        let has_both_cases = characters.iter().all(in_other_case);
        let is_digits = word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_digit());
        is_alone && (has_both_cases || is_digits || self.has_question_marks && !self.has_braces)
    }
}

/// Whether it is written as `[ a b ]` is, with something between the spaces.
fn is_spaced_out(inside: &str) -> bool {
    inside.ends_with(' ') && !inside.trim().is_empty()
}

fn are_alike(low: char, high: char) -> bool {
    [char::is_lowercase, char::is_uppercase, char::is_numeric].iter().all(|test| test(low) == test(high))
}

fn heads(text: &str) -> HashSet<&str> {
    let mut heads = HashSet::new();
    let mut end = 0;
    while let Some(gap) = text[end..].find(is_letter) {
        let start = end + gap;
        end = start + run_length(&text[start..], |c| is_letter(c) || c == '-');
        let name = text[start..end].trim_end_matches('-');
        let primed = &text[start..start + name.len() + run_length(&text[start + name.len()..], |c| c == '\'')];
        let after = text[start + primed.len()..].trim_start();
        let stands_free = !text[..start].ends_with(|c: char| !c.is_whitespace() && !";.])".contains(c));
        if stands_free && DEFINERS.iter().any(|definer| after.starts_with(definer)) {
            heads.insert(primed);
        }
    }
    heads
}

/// The W3C's `#x41`, and its length.
pub(super) fn code_point(text: &str) -> Option<(char, usize)> {
    let digits = text.strip_prefix("#x")?;
    let length = run_length(digits, |c| c.is_ascii_hexdigit());
    Some((character(&digits[..length])?, length + 2))
}

/// A surrogate is no character, so a range that starts or ends at one has the nearest that is.
fn character(hexadecimal: &str) -> Option<char> {
    match u32::from_str_radix(hexadecimal, 16).ok()? {
        0xd800..0xdc00 => Some('\u{e000}'),
        0xdc00..0xe000 => Some('\u{d7ff}'),
        number => char::from_u32(number),
    }
}

/// The character that an escape at the start of `text` stands for, and its length.
pub(super) fn escape(text: &str) -> Option<(char, usize)> {
    let rest = text.strip_prefix('\\')?;
    let digits = match rest.chars().next()? {
        'n' => return Some(('\n', 2)),
        'r' => return Some(('\r', 2)),
        't' => return Some(('\t', 2)),
        'f' => return Some(('\x0c', 2)),
        same @ ('\\' | '"' | '\'') => return Some((same, 2)),
        'x' => 2,
        'u' => 4,
        _ => return None,
    };
    Some((character(rest.get(1..=digits)?)?, digits + 2))
}

pub(super) fn range(low: char, high: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(low, high)])
}

/// The class of a regular expression such as `\p{L}`.
pub(super) fn of_pattern(pattern: &str) -> Option<ClassUnicode> {
    match regex_syntax::parse(pattern).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => std::str::from_utf8(&literal.0).ok()?.chars().next().map(|only| range(only, only)),
        _ => None,
    }
}

/// `written` has its brackets, and starts at the offset `at`.
pub(super) fn class(written: &str, at: usize, has_escapes: bool) -> Fallible<ClassUnicode> {
    let inside = &written[1..written.len() - 1];
    let negated = inside.strip_prefix('^').filter(|rest| !rest.is_empty());
    let mut rest = negated.unwrap_or(inside);
    let mut class = ClassUnicode::empty();
    while !rest.is_empty() {
        if let Some((named, length)) = named_class(rest).filter(|_| has_escapes || rest.starts_with("\\p{")) {
            class.union(&named);
            rest = &rest[length..];
            continue;
        }
        let low = take_member(&mut rest, has_escapes);
        let mut high = low;
        if let Some(after) = rest.strip_prefix('-').filter(|after| !after.is_empty()) {
            rest = after;
            high = take_member(&mut rest, has_escapes);
        }
        if high < low {
            let message = format!("the range from {low:?} to {high:?} runs backwards");
            let error = Diagnostic::error(Code::BadPattern, message).at(Span::new(at, at + written.len()), "");
            return error.help("a `-` that stands for itself goes first or last in its class").into();
        }
        class.union(&range(low, high));
    }
    if negated.is_some() {
        class.negate();
    }
    Ok(class)
}

/// `\d`, `\s`, `\w` or `\p{Name}`, and its length.
fn named_class(text: &str) -> Option<(ClassUnicode, usize)> {
    let (pattern, length) = match text.get(..2)? {
        r"\d" => ("[0-9]", 2),
        r"\s" => (r"[ \t\r\n]", 2),
        r"\w" => ("[0-9A-Za-z_]", 2),
        r"\p" | r"\P" => text.find('}').map(|end| (&text[..=end], end + 1))?,
        _ => return None,
    };
    Some((of_pattern(pattern)?, length))
}

fn take_member(rest: &mut &str, has_escapes: bool) -> char {
    let quoted_mark = |text: &str| {
        let mark = text.strip_prefix('\\')?.chars().next().filter(char::is_ascii_punctuation)?;
        Some((mark, 2))
    };
    let escaped = escape(rest).or_else(|| quoted_mark(rest)).filter(|_| has_escapes);
    let plain = rest.chars().next().unwrap_or_default();
    let (member, length) = code_point(rest).or(escaped).unwrap_or((plain, plain.len_utf8()));
    *rest = &rest[length..];
    member
}

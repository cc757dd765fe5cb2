//! Splits EBNF into words. The styles use the same marks for different things, so each is judged where it stands.

use super::classes::{self, Habits};
use crate::characters::{self, BARS, QUOTES, is_letter, run_length};
use crate::numbering;
use ll1gen_base::diagnostic::{Code, Diagnostic, Fallible};
use ll1gen_base::source::Span;
use regex_syntax::hir::ClassUnicode;

/// Longer ones come before those that they start with.
pub(super) const DEFINERS: [&str; 13] = ["::==", "::=", ":==", ":=", "-->", "->", "=>", "=", ":", "→", "⟶", "⩴", "≔"];

/// The W3C's notes on a rule, as in `[ WFC: Unique Att Spec ]`.
const CONSTRAINTS: [&str; 4] = ["wfc:", "vc:", "nsc:", "cc:"];

/// Lines that say that only tokens follow.
const TOKEN_HEADINGS: [&str; 2] = ["<?TOKENS?>", "@terminals"];

/// The most bytes in a quoted text, a class or a name in angle brackets. It bounds each look ahead.
pub(super) const LONGEST_WORD: usize = 2_000;

#[derive(Clone, PartialEq)]
pub(super) enum Kind {
    Name,
    Number,
    Text(String),
    Class(ClassUnicode),
    Definer,
    Bar,
    Comma,
    /// `;` or `.`
    Terminator,
    /// `(`, `[` or `{`, however it is spelt.
    Open(char),
    Close(char),
    /// `?`, `*` or `+`
    Mark(char),
    Minus,
    Ellipsis,
    /// `? words ?`, or the W3C's `[http://…]`.
    Special,
    /// A comment that is all that a rule has.
    Description,
    TokenHeading,
    /// Punctuation with no meaning in EBNF.
    Stray,
}

#[derive(Clone)]
pub(super) struct Word {
    pub kind: Kind,
    pub span: Span,
    pub starts_line: bool,
}

pub(super) struct Scanned {
    pub words: Vec<Word>,
    pub comments: Vec<Span>,
}

pub(super) fn scan(text: &str) -> Fallible<Scanned> {
    let mut scanner = Scanner { text, habits: Habits::of(text), words: Vec::new(), comments: Vec::new() };
    let mut at = 0;
    let mut starts_line = true;
    loop {
        let blanks = run_length(&text[at..], char::is_whitespace);
        starts_line |= text[at..at + blanks].contains('\n');
        at += blanks;
        if at == text.len() {
            return Ok(Scanned { words: scanner.words, comments: scanner.comments });
        }
        if let Some(length) = rule_number_length(&text[at..]).filter(|_| starts_line) {
            at += length;
        } else if let Some(length) = comment_length(&text[at..], at)? {
            scanner.add_comment(Span::new(at, at + length), starts_line);
            at += length;
        } else {
            let (kind, length) = scanner.word(at)?;
            scanner.words.push(Word { kind, span: Span::new(at, at + length), starts_line });
            starts_line = false;
            at += length;
        }
    }
}

struct Scanner<'a> {
    text: &'a str,
    habits: Habits<'a>,
    words: Vec<Word>,
    comments: Vec<Span>,
}

impl Scanner<'_> {
    fn add_comment(&mut self, span: Span, starts_line: bool) {
        self.comments.push(span);
        if !starts_line && self.words.last().is_some_and(|word| word.kind == Kind::Definer) {
            self.words.push(Word { kind: Kind::Description, span, starts_line });
        }
    }

    /// Whether the last word ends something that a mark can follow.
    fn follows_operand(&self) -> bool {
        use Kind::*;
        let ends = |word: &Word| matches!(word.kind, Name | Text(_) | Class(_) | Close(_) | Special | Mark('?' | '+'));
        match &self.words[..] {
            [.., count, times] if times.kind == Mark('*') => count.kind != Number,
            [.., last] => ends(last) || last.kind == Number,
            [] => false,
        }
    }

    fn word(&self, at: usize) -> Fallible<(Kind, usize)> {
        let rest = &self.text[at..];
        let first = rest.chars().next().unwrap_or_default();
        if let Some(definer) = DEFINERS.iter().find(|definer| rest.starts_with(**definer))
            && !rest.starts_with(":)")
        {
            return Ok((Kind::Definer, definer.len()));
        }
        if let Some(heading) = TOKEN_HEADINGS.iter().find(|heading| rest.starts_with(**heading)) {
            return Ok((Kind::TokenHeading, heading.len()));
        }
        if let Some(length) = self.name_length(rest) {
            let is_number = rest[..length].bytes().all(|byte| byte.is_ascii_digit());
            return Ok((if is_number { Kind::Number } else { Kind::Name }, length));
        }
        if let Some((character, length)) = classes::code_point(rest) {
            return Ok((Kind::Text(character.to_string()), length));
        }
        if closing_quote(first).is_some() {
            let Some((value, length)) = quoted(rest, self.habits.has_escapes) else {
                return unclosed("quote", at, first.len_utf8()).into();
            };
            return Ok((Kind::Text(value), length));
        }
        if rest.starts_with("[http")
            && let Some(end) = line_ahead(rest).find(']').filter(|&end| rest[..end].contains("://"))
        {
            return Ok((Kind::Special, end + 1 + run_length(&rest[end + 1..], is_letter)));
        }
        if let Some(length) = self.habits.class_length(rest) {
            let class = classes::class(&rest[..length], at, self.habits.has_escapes)?;
            return Ok((Kind::Class(class), length));
        }
        if first == '?' && !self.follows_operand() {
            let special = ahead(&rest[1..]).find('?').map(|length| (Kind::Special, length + 2));
            return Ok(special.unwrap_or((Kind::Stray, 1)));
        }
        self.punctuation(rest, at)
    }

    fn punctuation(&self, rest: &str, at: usize) -> Fallible<(Kind, usize)> {
        // ISO 14977 has other spellings for keyboards that lack brackets and bars.
        let longer = [
            ("...", Kind::Ellipsis),
            ("..", Kind::Ellipsis),
            ("(/", Kind::Open('[')),
            ("/)", Kind::Close(']')),
            ("(:", Kind::Open('{')),
            (":)", Kind::Close('}')),
        ];
        if let Some((spelling, kind)) = longer.into_iter().find(|(spelling, _)| rest.starts_with(spelling)) {
            return Ok((kind, spelling.len()));
        }
        let first = rest.chars().next().unwrap_or_default();
        let kind = match first {
            _ if BARS.contains(&first) => Kind::Bar,
            '/' | '!' if self.habits.lacks_bars => Kind::Bar,
            ',' => Kind::Comma,
            ';' | '.' => Kind::Terminator,
            '(' | '[' | '{' => Kind::Open(first),
            ')' | ']' | '}' => Kind::Close(first),
            '?' | '*' | '+' => Kind::Mark(first),
            '∗' => Kind::Mark('*'),
            '-' | '−' | '–' => Kind::Minus,
            '…' => Kind::Ellipsis,
            '$' => Kind::Name,
            _ if characters::invisible_name(first).is_some() => return characters::unexpected(first, at).into(),
            _ => Kind::Stray,
        };
        Ok((kind, first.len_utf8()))
    }

    fn name_length(&self, text: &str) -> Option<usize> {
        if !text.starts_with(is_letter) {
            return bracketed_length(text);
        }
        let whole = hyphenated_length(text);
        // `Char-Quote` is one name, unless it is two rules with a minus between.
        if let Some((first, others)) = text[..whole].split_once('-')
            && !self.habits.defines(&text[..whole])
            && self.habits.defines(first)
            && self.habits.defines(others)
        {
            return Some(first.len());
        }
        // A prime is also a quote, so it is part of a name only if a rule has that name.
        let primes = text[whole..].bytes().take(4).take_while(|&byte| byte == b'\'').count();
        Some((whole..=whole + primes).rev().find(|&end| self.habits.defines(&text[..end])).unwrap_or(whole))
    }
}

fn hyphenated_length(text: &str) -> usize {
    let mut end = run_length(text, is_letter);
    while let Some(part) = text[end..].strip_prefix('-').filter(|part| part.starts_with(is_letter)) {
        if end > LONGEST_WORD {
            break;
        }
        end += 1 + run_length(part, is_letter);
    }
    end
}

/// The length of a `<name in brackets>` that starts the text.
pub(super) fn bracketed_length(text: &str) -> Option<usize> {
    let (opener, closer) = [('<', '>'), ('⟨', '⟩'), ('〈', '〉')].into_iter().find(|pair| text.starts_with(pair.0))?;
    let inside = Some(ahead(&text[opener.len_utf8()..])).filter(|inside| inside.starts_with(is_letter))?;
    let length = run_length(inside, |c| is_letter(c) || " -'/:".contains(c));
    inside[length..].starts_with(closer).then_some(opener.len_utf8() + length + closer.len_utf8())
}

/// As much of the text as one word can take.
pub(super) fn ahead(text: &str) -> &str {
    let end = (0..=text.len().min(LONGEST_WORD)).rev().find(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

pub(super) fn line_ahead(text: &str) -> &str {
    ahead(text).split('\n').next().unwrap_or_default()
}

/// The length of a number such as `[12]`, if the head of a rule follows it.
fn rule_number_length(text: &str) -> Option<usize> {
    let length = numbering::length(line_ahead(text))?;
    let after = ahead(&text[length..]).trim_start();
    let name = bracketed_length(after).unwrap_or_else(|| run_length(after, |c| is_letter(c) || " -'".contains(c)));
    let is_defined = DEFINERS.iter().any(|definer| after[name..].trim_start().starts_with(definer));
    // The hyphen of an arrow is taken for part of the name.
    let has_arrow = after[..name].ends_with('-') && after[name..].starts_with('>');
    let has_name = after[..name].contains(is_letter);
    (has_name && (is_defined || has_arrow)).then_some(length)
}

fn comment_length(text: &str, at: usize) -> Fallible<Option<usize>> {
    let is_remark = text.starts_with('#') && classes::code_point(text).is_none() && !text[1..].starts_with(is_letter);
    if text.starts_with("//") || is_remark {
        return Ok(Some(text.find('\n').unwrap_or(text.len())));
    }
    if let Some(inside) = text.strip_prefix("/*") {
        return inside.find("*/").map_or_else(|| unclosed("comment", at, 2).into(), |length| Ok(Some(length + 4)));
    }
    if text.starts_with("(*") {
        return nested_comment_length(text).map_or_else(|| unclosed("comment", at, 2).into(), |end| Ok(Some(end)));
    }
    let Some(inside) = text.strip_prefix('[').map(|inside| ahead(inside).trim_start()) else { return Ok(None) };
    let is_note = |mark: &&str| inside.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
    Ok(CONSTRAINTS.into_iter().find(is_note).and_then(|_| ahead(text).find(']')).map(|end| end + 1))
}

fn nested_comment_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        at += match text.as_bytes()[at..] {
            [] => return None,
            // A comment may quote its own marks.
            [b'"' | b'\'', b'(', b'*', b'"' | b'\'', ..] | [b'"' | b'\'', b'*', b')', b'"' | b'\'', ..] => 4,
            [b'(', b'*', ..] => {
                depth += 1;
                2
            }
            [b'*', b')', ..] if depth == 1 => return Some(at + 2),
            [b'*', b')', ..] => {
                depth -= 1;
                2
            }
            _ => 1,
        };
    }
}

pub(super) fn closing_quote(opener: char) -> Option<char> {
    let others = [('`', '`'), ('’', '’'), ('”', '”')];
    QUOTES.iter().chain(&others).find(|pair| pair.0 == opener).map(|pair| pair.1)
}

/// The value and the length of the quoted text that `text` starts with, if its line closes it.
pub(super) fn quoted(text: &str, has_escapes: bool) -> Option<(String, usize)> {
    let line = line_ahead(text);
    let opener = line.chars().next()?;
    let closer = closing_quote(opener)?;
    // Wirth writes a quote as three or four of them.
    let quotes = run_length(line, |c| c == '"');
    if matches!(quotes, 3 | 4) {
        return Some(("\"".to_owned(), quotes));
    }
    let mut value = String::new();
    let mut rest = &line[opener.len_utf8()..];
    loop {
        let escape = classes::escape(rest).filter(|_| has_escapes && opener != '`');
        let next = rest.chars().next()?;
        if next == closer {
            return Some((value, line.len() - rest.len() + closer.len_utf8()));
        }
        let (character, length) = escape.unwrap_or((next, next.len_utf8()));
        value.push(character);
        rest = &rest[length..];
    }
}

fn unclosed(what: &str, at: usize, length: usize) -> Diagnostic {
    Diagnostic::error(Code::Syntax, format!("this {what} is never closed")).at(Span::new(at, at + length), "")
}

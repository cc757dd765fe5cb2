//! An error as one line of English.

use super::report::Expected;
use super::spelling::{Slip, slip};
use super::{ErrorKind, Report, Wording};
use alloc::vec::Vec;
use core::fmt::{self, Display, Write};

/// How much of the text found an error keeps: more than it shows, so that it can tell when to cut.
pub(crate) const FOUND_BYTES: usize = 4 * (SHOWN_CHARACTERS + 1);
const SHOWN_CHARACTERS: usize = 30;
const SHOWN_LABELS: usize = 12;
const MANY_OPERATORS: usize = 5;

pub(super) struct Message<'a> {
    pub report: &'a Report,
    pub cause: Option<&'a dyn fmt::Display>,
}

impl fmt::Display for Message<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let report = self.report;
        if let Some(repair) = report.repair.as_ref().filter(|repair| repair.stands_alone) {
            return out.write_str(&repair.text);
        }
        let (found, subject) = (Quoted(report.found()), report.subject());
        let noun = subject.strip_prefix("a ").or(subject.strip_prefix("an ")).unwrap_or(subject);
        match (self.cause, report.kind, report.wording) {
            (Some(cause), ..) => write!(OneLine(out), "{cause}"),
            (_, ErrorKind::TooDeep, _) => out.write_str("the input nests too deeply"),
            (_, ErrorKind::TooManyErrors, _) => out.write_str("too many errors; the rest was not read"),
            (_, ErrorKind::Unclosed, _) => write!(out, "unclosed {noun}"),
            (.., Wording::Inside) => write!(out, "invalid {noun}: unexpected {found} in it"),
            (.., Wording::Escape) => write!(out, "invalid {noun}: bad escape {found} in it"),
            (.., Wording::BetweenLevels) => out.write_str("this line's indentation matches that of no open block"),
            (.., Wording::MixedTabs) => {
                out.write_str("this line's indentation mixes tabs and spaces unlike its block's")
            }
            (.., Wording::Declared) => write!(out, "{subject}: {found}"),
            _ => unexpected(report, out),
        }?;
        report.repair.iter().try_for_each(|repair| write!(out, "; {}", repair.text))
    }
}

fn unexpected(report: &Report, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let wants_guesses = report.repair.as_ref().is_none_or(|repair| !repair.explains);
    let has_twin = report.expected().any(|token| is_twin(report, &token));
    let meant = meant_keyword(report).filter(|_| !has_twin && report.wording != Wording::Reserved);
    let labels = labels(report, meant);
    let shown = if labels.len() > SHOWN_LABELS + 1 { SHOWN_LABELS } else { labels.len() };
    for (index, label) in labels[..shown].iter().enumerate() {
        let before = match index {
            0 => "expected ",
            _ if index + 1 == labels.len() => " or ",
            _ => ", ",
        };
        write!(out, "{before}{}", Label(label))?;
    }
    if shown < labels.len() {
        write!(out, " or {} more", labels.len() - shown)?;
    }
    out.write_str(if labels.is_empty() { "unexpected " } else { ", found " })?;
    write_found(report, has_twin, out)?;
    match (meant, report.unclosed()) {
        (_, Some((opener, closer))) if wants_guesses => write_unclosed(report, opener, closer, out),
        (Some(keyword), _) if wants_guesses => write!(out, "; did you mean `{keyword}`?"),
        _ => Ok(()),
    }
}

/// Whether an expected token is spelt as the text found. To list it would read "expected `+`, found `+`".
fn is_twin(report: &Report, token: &Expected<'_>) -> bool {
    let [b'`', text @ .., b'`'] = token.label.as_bytes() else { return false };
    let is_escaped = text.starts_with(b"\\");
    let is_same = report.found() == if is_escaped { token.name.as_bytes() } else { text };
    is_same || report.wording == Wording::Twin && text.eq_ignore_ascii_case(report.found())
}

fn write_found(report: &Report, has_twin: bool, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (found, subject) = (Quoted(report.found()), report.subject());
    let is_token = report.kind != ErrorKind::InvalidToken;
    if report.found().is_empty() || is_token && report.found().trim_ascii().is_empty() {
        return out.write_str(subject);
    }
    found.fmt(out)?;
    match report.wording {
        Wording::Reserved => out.write_str(", which is a reserved word"),
        Wording::OneToken => write!(out, "; {found} was read as one token"),
        Wording::OtherToken if !subject.starts_with('`') => write!(out, ", which was read as {subject}"),
        _ if has_twin && is_token => out.write_str(", which here is another token than the one that would fit"),
        _ if has_twin => out.write_str(", which would fit, but is no token in the mode that the lexer is in"),
        _ => Ok(()),
    }
}

fn write_unclosed(report: &Report, opener: &str, closer: &str, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let closer = Label(closer);
    match report.opener.as_ref().map_or((0, 0), |opener| opener.place) {
        (0, _) => write!(out, "; a bracket has no {closer}"),
        (line, column) if opener.is_empty() => write!(out, "; the bracket at {line}:{column} has no {closer}"),
        (line, column) => write!(out, "; the {} at {line}:{column} has no {closer}", Quoted(opener.as_bytes())),
    }
}

/// The expected keyword that the text found is most likely a slip for.
fn meant_keyword(report: &Report) -> Option<&str> {
    let keywords = report.expected().filter_map(|token| token.word);
    let slips = keywords.filter_map(|keyword| Some((slip(report.found(), keyword.as_bytes())?, keyword)));
    slips.filter(|(slip, _)| *slip < Slip::Doubtful).min_by_key(|(slip, _)| *slip).map(|(_, keyword)| keyword)
}

/// Each once. If there are too many to show, operators count as one, and those that help most come first.
fn labels<'a>(report: &'a Report, meant: Option<&str>) -> Vec<&'a str> {
    let listed = || report.expected().filter(|token| !is_twin(report, token));
    let mut labels = Vec::new();
    listed().for_each(|token| add_once(&mut labels, token.label));
    if labels.len() <= SHOWN_LABELS + 1 {
        return labels;
    }
    let folds = labels.iter().filter(|label| is_operator(label)).count() >= MANY_OPERATORS;
    labels.clear();
    for wanted in 0..=LAST_RANK {
        for token in listed() {
            let label = if folds && is_operator(token.label) { "an operator" } else { token.label };
            if rank(&Expected { label, ..token }, meant) == wanted {
                add_once(&mut labels, label);
            }
        }
    }
    // The end of input reads best last, and is always shown.
    if let Some(end) = listed().find(|token| token.name == "$end") {
        labels.pop();
        labels.insert(if labels.len() > SHOWN_LABELS { SHOWN_LABELS - 1 } else { labels.len() }, end.label);
    }
    labels
}

fn add_once<'a>(labels: &mut Vec<&'a str>, label: &'a str) {
    if !labels.contains(&label) {
        labels.push(label);
    }
}

fn is_operator(label: &str) -> bool {
    let is_sign = |byte: &u8| b"+-*/%<>=!&|^~?.".contains(byte);
    matches!(label.as_bytes(), [b'`', text @ .., b'`'] if !matches!(text, b"=" | b"." | b"...") && text.iter().all(is_sign))
}

const LAST_RANK: u8 = 6;

fn rank(token: &Expected<'_>, meant: Option<&str>) -> u8 {
    let literal = token.label.strip_prefix('`').and_then(|label| label.strip_suffix('`'));
    match (literal, token.word) {
        (Some(text), _) if text.starts_with([')', ']', '}']) => 0,
        (Some(text), _) if ["end", "fi", "done", "esac"].iter().any(|closer| text.eq_ignore_ascii_case(closer)) => 0,
        (Some("," | ";"), _) => 1,
        (Some(_), Some(word)) if Some(word) == meant => 2,
        (None, _) if token.name == "$end" => LAST_RANK,
        (None, _) => 3,
        (Some(_), None) => 4,
        (Some(_), Some(_)) => 5,
    }
}

/// What a token is called. A literal that holds a backtick is quoted as such input is.
pub(crate) struct Label<'a>(pub &'a str);

impl fmt::Display for Label<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.as_bytes() {
            [b'`', text @ .., b'`'] if text.contains(&b'`') && !text.contains(&b' ') => Quoted(text).fmt(out),
            _ => out.write_str(self.0),
        }
    }
}

/// Input between backticks, or double quotes if it holds one. It is cut short, and made safe for a terminal.
pub(crate) struct Quoted<'a>(pub &'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = &self.0[..self.0.len().min(FOUND_BYTES)];
        let quote = if text.contains(&b'`') { '"' } else { '`' };
        let mut units = units(text);
        out.write_char(quote)?;
        units.by_ref().take(SHOWN_CHARACTERS).try_for_each(|unit| write_unit(out, unit))?;
        out.write_str(if units.next().is_some() { "…" } else { "" })?;
        out.write_char(quote)
    }
}

/// The characters of `bytes`, and one by one the bytes that are not UTF-8.
pub(super) fn units(bytes: &[u8]) -> impl Iterator<Item = Result<char, u8>> + '_ {
    bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars().map(Ok).chain(chunk.invalid().iter().copied().map(Err)))
}

pub(super) fn write_unit(out: &mut dyn Write, unit: Result<char, u8>) -> fmt::Result {
    match unit {
        Err(byte) => write!(out, "\\x{byte:02x}"),
        Ok(short @ ('\0' | '\t' | '\n' | '\r')) => write!(out, "{}", short.escape_debug()),
        Ok(hidden) if is_hidden(hidden) => write!(out, "{}", hidden.escape_unicode()),
        Ok(plain) => out.write_char(plain),
    }
}

/// Controls, and characters that look like nothing or reorder the line.
fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{a0}' | '\u{ad}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202f}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
}

/// An action's message may quote the input, line breaks and all.
struct OneLine<'a>(&'a mut dyn Write);

impl Write for OneLine<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|c| write_unit(self.0, Ok(c)))
    }
}

//! An error as one line of English.

use super::{ErrorKind, Report, Wording};
use core::fmt::{self, Write};

/// How much of the text found an error keeps: more than it shows, so that it can tell when to cut.
pub(crate) const FOUND_BYTES: usize = 4 * (SHOWN_CHARACTERS + 1);
const SHOWN_CHARACTERS: usize = 30;
const SHOWN_LABELS: usize = 12;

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
            (.., Wording::Declared) => write!(out, "{subject}: {found}"),
            _ => unexpected(report, out),
        }?;
        report.repair.iter().try_for_each(|repair| write!(out, "; {}", repair.text))
    }
}

fn unexpected(report: &Report, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let count = report.labels().count();
    let shown = if count > SHOWN_LABELS + 1 { SHOWN_LABELS } else { count };
    for (index, label) in report.labels().take(shown).enumerate() {
        let before = match index {
            0 => "expected ",
            _ if index + 1 == count => " or ",
            _ => ", ",
        };
        write!(out, "{before}{label}")?;
    }
    if shown < count {
        write!(out, " or {} more", count - shown)?;
    }
    out.write_str(if count == 0 { "unexpected " } else { ", found " })?;
    match report.found() {
        [] => out.write_str(report.subject()),
        found if report.wording == Wording::Reserved => write!(out, "{}, which is a reserved word", Quoted(found)),
        found => write!(out, "{}", Quoted(found)),
    }
}

/// Input between backticks, cut short and made safe for a terminal.
pub(crate) struct Quoted<'a>(pub &'a [u8]);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut units = units(&self.0[..self.0.len().min(FOUND_BYTES)]);
        out.write_char('`')?;
        units.by_ref().take(SHOWN_CHARACTERS).try_for_each(|unit| write_unit(out, unit))?;
        out.write_str(if units.next().is_some() { "…`" } else { "`" })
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

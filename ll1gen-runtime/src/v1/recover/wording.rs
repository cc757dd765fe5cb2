//! Says in words what recovery did.

use super::driver::Driver;
use super::search;
use crate::__v1::format::END;
use crate::ErrorKind;
use crate::error::{Quoted, Repair};
use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

/// A longer run of tokens is cut short.
const SHOWN_TOKENS: usize = 5;

impl Driver<'_> {
    pub fn describe(
        &mut self,
        repair: &search::Repair,
        fault: usize,
        kind: ErrorKind,
        opener: Option<Range<usize>>,
    ) -> Option<Box<Repair>> {
        let lexical = !matches!(kind, ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd);
        let label = |kind: u32| String::from_utf8_lossy(self.tables.label(kind)).into_owned();
        let inserted = run(repair.edits.iter().filter_map(|edit| edit.insert), label);
        let deleted =
            run(repair.edits.iter().filter(|edit| edit.insert.is_none()).map(|edit| edit.at), |at| self.token_text(at));
        let at = repair.edits[0].at;
        let place = if at == fault { String::new() } else { format!(" at {}", self.place(self.log.tokens[at].start)) };
        let closing = match &opener {
            Some(span) => {
                format!(", to close the {} at {}", Quoted(&self.text.bytes()[span.clone()]), self.place(span.start))
            }
            None => String::new(),
        };
        let before = match self.log.tokens[at].kind {
            END => String::new(),
            _ => format!(" before {}{place}", self.token_text(at)),
        };
        let (text, stands_alone) = match (inserted.is_empty(), deleted.is_empty()) {
            // That stray text is left out goes without saying.
            (true, _) if lexical => return None,
            (true, _) if at == fault => (format!("unexpected {deleted}"), true),
            (true, _) => (format!("leaving out the {deleted}{place}"), false),
            (_, true) if repair.doubt == 0 => (format!("missing {inserted}{before}{closing}"), !lexical),
            (_, true) if at == fault => (format!("assuming {inserted}{closing}"), false),
            (_, true) => (format!("assuming {inserted}{before}{closing}"), false),
            (false, false) => (format!("assuming {inserted} in place of {deleted}{closing}"), false),
        };
        Some(Box::new(Repair { text, stands_alone, opener }))
    }

    /// For a skip that has just been made.
    pub fn describe_skip(&mut self, fault: usize) -> Option<Box<Repair>> {
        let text = match self.log.tokens[self.next] {
            _ if self.next == fault => "skipped what was unfinished".to_string(),
            token if token.kind == END => "skipped to the end".to_string(),
            token => format!("skipped to {} at {}", self.token_text(self.next), self.place(token.start)),
        };
        Some(Box::new(Repair { text, stands_alone: false, opener: None }))
    }

    pub fn describe_giving_up(&self, fault: usize) -> Option<Box<Repair>> {
        let repair = || Repair { text: "skipped to the end".to_string(), stands_alone: false, opener: None };
        (self.log.tokens[fault].kind != END).then(|| Box::new(repair()))
    }

    fn token_text(&self, index: usize) -> String {
        let token = self.log.tokens[index];
        match &self.text.bytes()[token.start..token.end] {
            text if token.kind < crate::__v1::format::INVALID && text.iter().all(u8::is_ascii_whitespace) => {
                String::from_utf8_lossy(self.tables.label(token.kind)).into_owned()
            }
            text => Quoted(text).to_string(),
        }
    }

    fn place(&mut self, offset: usize) -> String {
        let (line, column) = self.locator.locate(self.text.bytes(), offset);
        format!("{line}:{column}")
    }
}

fn run<T>(mut items: impl Iterator<Item = T>, show: impl Fn(T) -> String) -> String {
    let shown: Vec<String> = items.by_ref().take(SHOWN_TOKENS).map(show).collect();
    match items.count() {
        0 => shown.join(" "),
        more => format!("{} and {more} more", shown.join(" ")),
    }
}

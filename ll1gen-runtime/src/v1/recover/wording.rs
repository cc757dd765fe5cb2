//! Says in words what recovery did.

use super::driver::Fault;
use super::fallback::Skip;
use super::parser::Parser;
use super::quotes::{Mistake, Requoting};
use super::ranking::SURE;
use super::search::{self, Edit};
use crate::__v1::Lexeme;
use crate::__v1::format::{END, Fact, INVALID, Section};
use crate::ErrorKind;
use crate::error::{Label, Opener, Quoted, Repair, Report};
use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;

/// A longer run of tokens is cut short.
const SHOWN_TOKENS: usize = 5;

/// What the edits of a repair came to.
#[derive(Default)]
pub(super) struct Applied {
    pub inserted: Vec<u32>,
    pub deleted: Vec<Lexeme>,
    /// What the first closing token among those inserted matches.
    pub opener: Option<Range<usize>>,
}

impl<'a> Parser<'a> {
    /// `None` if the tokens have no text, or `span` is not in it.
    pub fn text_of(&self, span: Range<usize>) -> Option<&'a [u8]> {
        self.text.bytes().get(span).filter(|_| self.tables.fact(Fact::NoText) == 0)
    }

    pub fn describe(&mut self, report: &mut Report, fault: &Fault, repair: &search::Repair, applied: &Applied) {
        let is_lexical = !matches!(report.kind, ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd);
        let is_at_fault = repair.first == fault.index();
        let first = fault.steps[repair.first].lexeme;
        let place = if is_at_fault { String::new() } else { self.at_place(first.start) };
        let inserted = run(&applied.inserted, |&kind| self.label(kind));
        let deleted = run(&applied.deleted, |&lexeme| self.token_text(lexeme));
        let noun = ["the ", "an ", "a "].iter().find_map(|article| deleted.strip_prefix(article)).unwrap_or(&deleted);
        let closing = applied.opener.clone().map(|span| self.closing(span)).unwrap_or_default();
        let before =
            if first.kind == END { String::new() } else { format!(" before {}{place}", self.token_text(first)) };
        let (text, stands_alone) = match (repair.edits[0], inserted.is_empty(), deleted.is_empty()) {
            (Edit::Respell { kind, .. }, ..) if is_at_fault => (format!("did you mean {}?", self.keyword(kind)), false),
            (Edit::Respell { kind, end }, ..) => {
                let word = self.token_text(Lexeme { end, ..first });
                (format!("did you mean {} in place of {word}{place}?", self.keyword(kind)), false)
            }
            (Edit::Requote(requoting), ..) => (self.requoting(requoting, first), false),
            (_, true, _) if is_lexical && is_at_fault && self.is_just_the_fault(&applied.deleted, report) => return,
            (_, true, _) if is_lexical && is_at_fault => (format!("leaving out {deleted}"), false),
            (_, true, _) if is_at_fault => (format!("unexpected {noun}"), true),
            (_, true, _) => (format!("leaving out the {noun}{place}"), false),
            (.., true) if repair.doubt == SURE && !is_lexical => (format!("missing {inserted}{before}{closing}"), true),
            (.., true) if is_at_fault => (format!("assuming {inserted}{closing}"), false),
            (.., true) => (format!("assuming {inserted}{before}{closing}"), false),
            _ => (format!("assuming {inserted} in place of {deleted}{place}{closing}"), false),
        };
        report.opener = applied.opener.clone().map(|span| Opener { span, place: (0, 0) });
        report.repair = Some(Box::new(Repair { text, stands_alone, explains: true }));
    }

    fn requoting(&mut self, Requoting { mistake, quote, end, .. }: Requoting, token: Lexeme) -> String {
        let quote = Quoted(&[quote]);
        match mistake {
            Mistake::NoOpener => format!("assuming an opening {quote}{}", self.at_place(token.start)),
            Mistake::NoCloser => format!("assuming a closing {quote}{}", self.at_place(end)),
            Mistake::InnerQuote => format!("taking the {quote}{} as part of its string", self.at_place(token.end - 1)),
            Mistake::QuoteInName => format!("leaving out the {quote}{}", self.at_place(token.end)),
            Mistake::LineBreak => format!("taking it to go on to the {quote}{}", self.at_place(end - 1)),
            Mistake::StrayQuote => format!("leaving out the {quote}{}", self.at_place(token.start)),
        }
    }

    /// That the stray text which a message quotes is left out goes without saying, and so do repeats of it.
    fn is_just_the_fault(&self, deleted: &[Lexeme], report: &Report) -> bool {
        let [only] = deleted else { return false };
        let quoted = self.text_of(report.span.clone()).unwrap_or_default();
        let is_repeat = |text: &[u8]| !quoted.is_empty() && text.chunks(quoted.len()).all(|chunk| chunk == quoted);
        only.end <= report.span.end || self.text_of(only.start..only.end).is_none_or(is_repeat)
    }

    pub fn describe_skip(&mut self, report: &mut Report, skip: &Skip) {
        let unfinished = self.text_of(skip.unfinished.clone()).filter(|text| !text.is_empty());
        let unfinished =
            unfinished.map(|text| format!("the unfinished {}{}", Quoted(text), self.at_place(skip.unfinished.start)));
        let target = match skip.next {
            Lexeme { kind: END, .. } => "the end".to_string(),
            next => format!("{}{}", self.token_text(next), self.at_place(next.start)),
        };
        let text = match (skip.has_moved, unfinished) {
            (true, None) => format!("skipped to {target}"),
            (true, Some(unfinished)) => format!("skipped to {target}, leaving out {unfinished}"),
            (false, None) => "skipped what was unfinished".to_string(),
            (false, Some(unfinished)) => format!("skipped {unfinished}"),
        };
        report.repair = Some(Box::new(Repair { text, stands_alone: false, explains: false }));
    }

    pub fn describe_giving_up(&self, report: &mut Report, fault: &Fault) {
        let repair = || Repair { text: "skipped to the end".to_string(), stands_alone: false, explains: false };
        report.repair = (fault.step().lexeme.kind != END).then(|| Box::new(repair()));
    }

    fn closing(&mut self, opener: Range<usize>) -> String {
        let text = self.text_of(opener.clone());
        text.map(|text| format!(", to close the {}{}", Quoted(text), self.at_place(opener.start))).unwrap_or_default()
    }

    fn label(&self, kind: u32) -> String {
        Label(&String::from_utf8_lossy(self.tables.label(kind))).to_string()
    }

    fn keyword(&self, kind: u32) -> String {
        Quoted(self.tables.text(self.tables.get(Section::Words, kind))).to_string()
    }

    fn token_text(&self, token: Lexeme) -> String {
        match self.text_of(token.start..token.end).unwrap_or_default() {
            text if token.kind < INVALID && text.iter().all(u8::is_ascii_whitespace) => self.label(token.kind),
            [] => "an unknown token".to_string(),
            text => Quoted(text).to_string(),
        }
    }

    /// " at 3:7", or nothing if the tokens have no text.
    fn at_place(&mut self, offset: usize) -> String {
        if self.tables.fact(Fact::NoText) != 0 {
            return String::new();
        }
        let (line, column) = self.locator.locate(self.text.bytes(), offset);
        format!(" at {line}:{column}")
    }
}

fn run<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    let shown: Vec<String> = items.iter().take(SHOWN_TOKENS).map(show).collect();
    // Quoted texts stand apart by themselves, and labels do not.
    let list = shown.join(if shown.iter().all(|item| item.starts_with(['`', '"'])) { " " } else { " and " });
    match items.len() - shown.len() {
        0 => list,
        more => format!("{list} and {more} more"),
    }
}

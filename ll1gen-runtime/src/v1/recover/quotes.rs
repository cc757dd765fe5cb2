//! Repairs for a quote that is lost, or is one too many. It turns the rest of its line inside out, so that no edit
//! of whole tokens can mend it.

use super::driver::Fault;
use super::parser::{Parser, Trial};
use super::search::{CONFIRMING_TOKENS, Edit, Repair};
use super::tokens::{Position, Step};
use crate::__v1::format::{Section, Spelling};
use crate::__v1::lexer::{is_word_byte, line_start};
use alloc::vec::Vec;
use core::ops::Range;

const QUOTES: [u8; 3] = *b"\"'`";
/// How many tokens, up to the one at fault, may be the one with the mistake.
const SUSPECTS: usize = 12;
/// How many places in a string are tried for its closing quote.
const MOST_CUTS: usize = 64;
/// On a long line, a repair must hold for this many bytes after the fault.
const PROOF_BYTES: usize = 200;

/// What is taken to be wrong with the quotes of a token.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mistake {
    NoOpener,
    NoCloser,
    /// What seemed to close the string is part of it.
    InnerQuote,
    /// The string goes on, on a later line.
    LineBreak,
    /// What seemed to open a string opens nothing.
    StrayQuote,
    /// The same, in the middle of a name.
    QuoteInName,
}

/// Another reading of the text where a token starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Requoting {
    pub mistake: Mistake,
    pub quote: u8,
    /// The token that the text is.
    pub kind: u32,
    pub end: usize,
}

impl Parser<'_> {
    /// Those that let the rest of their line be read, likeliest first.
    pub fn requotings(&mut self, fault: &Fault, steps: &mut usize) -> Vec<Repair> {
        let mut repairs = Vec::new();
        if self.tokens.is_own_lexer {
            return repairs;
        }
        let bytes = self.text.bytes();
        let mut line = 0..0;
        let mut unpaired = Vec::new();
        for index in (0..=fault.index()).rev().take(SUSPECTS) {
            let start = fault.steps[index].lexeme.start;
            if !line.contains(&start) {
                let length = bytes[start..].iter().position(|byte| matches!(byte, b'\n' | b'\r'));
                line = line_start(bytes, start)..length.map_or(bytes.len(), |length| start + length);
                unpaired = QUOTES.to_vec();
                unpaired.retain(|&quote| places_of(quote, bytes, line.clone()).count() % 2 == 1);
            }
            let fault_start = fault.step().lexeme.start;
            let proof_end = line.end.clamp(fault_start, fault_start + PROOF_BYTES);
            for &quote in &unpaired {
                for requoting in self.readings(fault, index, quote, line.end) {
                    let repair = self.requoted(fault, index, requoting, steps);
                    repairs.extend(repair.and_then(|repair| self.proved(repair, proof_end, steps)));
                }
            }
        }
        repairs
    }

    fn readings(&mut self, fault: &Fault, index: usize, quote: u8, line_end: usize) -> Vec<Requoting> {
        let (bytes, step) = (self.text.bytes(), fault.steps[index]);
        let token = step.lexeme.start..step.lexeme.end.min(line_end);
        let Some(kind) = self.kind_in_quotes(quote, &step, &fault.trials[index]).filter(|_| !token.is_empty()) else {
            return Vec::new();
        };
        let reading = |mistake, end| Requoting { mistake, quote, kind, end };
        let up_to_next_quote =
            |mistake, from| places_of(quote, bytes, from..line_end).next().map(|at| reading(mistake, at + 1));
        if bytes[token.start] != quote {
            let is_name = self.tables.get_or_zero(Section::Spellings, step.lexeme.kind) == Spelling::Open as u32;
            let name_end =
                self.past_sign_in_word(&step).filter(|&end| end > token.end + 1 && bytes[token.end] == quote);
            let in_name =
                name_end.map(|end| Requoting { kind: step.lexeme.kind, ..reading(Mistake::QuoteInName, end) });
            return up_to_next_quote(Mistake::NoOpener, token.start)
                .into_iter()
                .chain(in_name.filter(|_| is_name))
                .collect();
        }
        let can_end_at = |&at: &usize| {
            let ends_word = bytes.get(at).is_none_or(|&byte| !is_word_byte(byte));
            ends_word && !bytes[at - 1].is_ascii_whitespace() && bytes[at - 1] != quote
        };
        let cuts = (token.start + 2..=token.end).filter(can_end_at).take(MOST_CUTS);
        let mut readings: Vec<Requoting> = cuts.map(|end| reading(Mistake::NoCloser, end)).collect();
        readings.reverse();
        readings.push(reading(Mistake::StrayQuote, token.start + 1));
        readings.extend(up_to_next_quote(Mistake::InnerQuote, token.end));
        if step.lexeme.damaged {
            let later = places_of(quote, bytes, line_end..bytes.len().min(line_end + PROOF_BYTES)).next();
            readings.extend(later.map(|at| reading(Mistake::LineBreak, at + 1)));
        }
        readings
    }

    fn requoted(&mut self, fault: &Fault, index: usize, requoting: Requoting, steps: &mut usize) -> Option<Repair> {
        let mut trial = fault.trials[index].clone();
        trial.at = self.after_requoting(&fault.steps[index], requoting)?;
        let fits = requoting.mistake == Mistake::StrayQuote || self.feed(&mut trial, requoting.kind, steps);
        fits.then(|| Repair::at(fault, index).with(Edit::Requote(requoting), trial, 0))
    }

    pub fn after_requoting(&mut self, step: &Step, requoting: Requoting) -> Option<Position> {
        match requoting.mistake {
            Mistake::StrayQuote => Some(Position { offset: requoting.end, situation: step.without }),
            _ => self.after_respelling(step, requoting.kind, requoting.end),
        }
    }

    /// `repair`, if whole tokens fit after it until one has started at `end` or later, and then a few more.
    fn proved(&mut self, mut repair: Repair, end: usize, steps: &mut usize) -> Option<Repair> {
        let trial: &mut Trial = &mut repair.trial;
        while trial.at.offset <= end {
            let is_whole = *steps < self.budget() && !self.peek(trial, steps).lexeme.damaged;
            (is_whole && self.read(trial, steps)).then_some(())?;
        }
        self.read_some(trial, CONFIRMING_TOKENS - 1, steps).then_some(repair)
    }
}

/// Where `quote` stands in `range`, unless a backslash escapes it.
fn places_of(quote: u8, bytes: &[u8], range: Range<usize>) -> impl Iterator<Item = usize> {
    let mut is_escaped = false;
    range.filter(move |&at| {
        let counts = !is_escaped && bytes[at] == quote;
        is_escaped = !is_escaped && bytes[at] == b'\\';
        counts
    })
}

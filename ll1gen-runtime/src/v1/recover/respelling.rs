//! Repairs that take a word for the keyword that it nearly spells.

use super::driver::{BACKTRACK, Fault};
use super::parser::Parser;
use super::search::{CONFIRMING_TOKENS, Edit, Repair};
use super::tokens::{Position, Step};
use crate::__v1::format::Section;
use crate::__v1::lexer::is_word_byte;
use crate::error::spelling::{Slip, slip};
use alloc::vec::Vec;

struct Respelling {
    kind: u32,
    end: usize,
    slip: Slip,
}

impl Parser<'_> {
    /// Those that get past the fault, nearest first.
    pub fn respellings(&mut self, fault: &Fault, steps: &mut usize) -> Vec<Repair> {
        let tables = self.tables;
        let word_of = |kind: u32| Some(tables.get_or_zero(Section::Words, kind)).filter(|&text| text != 0);
        let keywords: Vec<(u32, &[u8])> =
            tables.real_tokens().filter_map(|kind| Some((kind, tables.text(word_of(kind)?)))).collect();
        let mut repairs = Vec::new();
        for (index, step) in fault.steps.iter().enumerate().rev() {
            let own_word = word_of(step.lexeme.kind).map(|text| tables.text(text));
            let distance = fault.index() - index;
            let past_sign = self.past_sign_in_word(step).filter(|_| distance <= 1);
            for end in [step.lexeme.end].into_iter().chain(past_sign) {
                let word = self.text_of(step.lexeme.start..end).unwrap_or_default();
                // A faint likeness counts only for a name, and only near the fault.
                let may_be_doubtful = own_word.is_none() && distance <= BACKTRACK && end == step.lexeme.end;
                let others = keywords.iter().filter(|(_, keyword)| keyword.len().abs_diff(word.len()) <= 1);
                for &(kind, keyword) in others.filter(|(_, keyword)| own_word != Some(keyword)) {
                    let slip = slip(word, keyword).filter(|&slip| slip < Slip::Doubtful || may_be_doubtful);
                    if let Some(slip) = slip.filter(|_| *steps < self.budget()) {
                        repairs.extend(self.respelt(fault, index, Respelling { kind, end, slip }, steps));
                    }
                }
            }
        }
        repairs
    }

    /// Where a word would end if the sign or space just after `step` were one of its letters, as in `fa]se`.
    pub fn past_sign_in_word(&self, step: &Step) -> Option<usize> {
        let bytes = self.text.bytes().get(step.lexeme.end.checked_sub(1)?..)?;
        let [last, sign, rest @ ..] = bytes else { return None };
        let letters = rest.iter().take_while(|&&byte| is_word_byte(byte)).count();
        let is_in_word = is_word_byte(*last)
            && (sign.is_ascii_punctuation() || *sign == b' ' && letters > 0)
            && !self.tokens.is_own_lexer;
        is_in_word.then_some(step.lexeme.end + 1 + letters)
    }

    fn respelt(&mut self, fault: &Fault, index: usize, respelling: Respelling, steps: &mut usize) -> Option<Repair> {
        let Respelling { kind, end, slip } = respelling;
        let mut trial = fault.trials[index].clone();
        self.feed(&mut trial, kind, steps).then_some(())?;
        trial.at = self.after_respelling(&fault.steps[index], kind, end)?;
        // A close likeness at the fault speaks for itself, even if another error follows at once.
        let is_plain = index == fault.index() && slip <= Slip::Dropped;
        self.passes(&mut trial, fault, if is_plain { 0 } else { CONFIRMING_TOKENS - 1 }, steps).then_some(())?;
        let mut repair = Repair::at(fault, index).with(Edit::Respell { kind, end }, trial, 0);
        repair.slip = Some(slip);
        Some(repair)
    }

    /// Where the lexer is if the text from `step` up to `end` is taken as `kind`.
    pub fn after_respelling(&mut self, step: &Step, kind: u32, end: usize) -> Option<Position> {
        let mut situation = self.tokens.after_inserting(step.without, kind)?;
        situation.lines.within_line = step.after.situation.lines.within_line;
        Some(Position { offset: if self.tokens.is_own_lexer { step.after.offset } else { end }, situation })
    }
}

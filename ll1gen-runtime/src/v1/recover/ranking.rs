//! Chooses among repairs that cost the same and parse equally far.

use super::driver::Fault;
use super::parser::{Parser, Trial};
use super::search::{Edit, Repair};
use super::tokens::Step;
use crate::__v1::format::{Section, Spelling};
use crate::error::spelling::Slip;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

// How much of a guess each kind of edit is.
pub(super) const SURE: u32 = 0;
const DELETION: u32 = 1;
const FIXED_TEXT: u32 = 2;
/// A name, a number or the like, which leaves its rule with no value.
const OPEN_TEXT: u32 = 8;
const JOINS_LINES: u32 = 9;
/// For an edit more than one token before the error.
const FAR_BACK: u32 = 2;

impl Parser<'_> {
    /// For inserting `kind`, which `shifted` has just taken.
    pub fn doubt(&self, kind: u32, shifted: &Trial) -> u32 {
        match self.tables.get(Section::Spellings, kind) {
            spelling if spelling == Spelling::Separator as u32 || self.closes(shifted) => SURE,
            spelling if spelling == Spelling::Fixed as u32 => FIXED_TEXT,
            _ => OPEN_TEXT,
        }
    }

    pub fn doubt_in_deleting(&self, step: &Step) -> u32 {
        let text = self.text_of(step.lexeme.start..step.lexeme.end).unwrap_or_default();
        if text.contains(&b'\n') || self.tokens.is_newline(step.lexeme.kind) { JOINS_LINES } else { DELETION }
    }

    /// Whether a line ends between the token at `index` and the one before it.
    fn starts_line(&self, fault: &Fault, index: usize) -> bool {
        let last_end = index.checked_sub(1).map_or(self.last_end(), |before| fault.steps[before].lexeme.end);
        self.text_of(last_end..fault.steps[index].lexeme.start).is_some_and(|gap| gap.contains(&b'\n'))
    }

    /// Prefers a keyword respelt, then an insertion that has no rival at its place, then deletion, and repairs
    /// near the fault. What a line lacks at its end is not taken from the next.
    pub fn most_likely(&self, mut repairs: Vec<Repair>, fault: &Fault) -> Option<Repair> {
        let is_insertion = |repair: &Repair| repair.cost == 1 && matches!(repair.edits[0], Edit::Insert(_));
        let mut insertions: BTreeMap<usize, usize> = BTreeMap::new();
        repairs
            .iter()
            .filter(|repair| is_insertion(repair))
            .for_each(|repair| *insertions.entry(repair.first).or_default() += 1);
        for repair in &mut repairs {
            if repair.doubt == FIXED_TEXT && is_insertion(repair) && insertions[&repair.first] == 1 {
                repair.doubt = SURE;
            }
            let can_complete_line = repair.edits[0] == Edit::Delete && insertions.contains_key(&repair.first);
            if can_complete_line && self.starts_line(fault, repair.first) {
                repair.doubt += JOINS_LINES;
            }
        }
        repairs.into_iter().min_by_key(|repair| {
            let distance = fault.index() - repair.first;
            let likely_slip = repair.slip.filter(|&slip| slip < Slip::Doubtful);
            let doubt = match repair.slip {
                Some(Slip::Doubtful) => DELETION,
                Some(_) => SURE,
                None => repair.doubt + if distance > 1 { FAR_BACK } else { 0 },
            };
            (likely_slip.unwrap_or(Slip::Doubtful), doubt, repair.slip.is_none(), distance)
        })
    }
}

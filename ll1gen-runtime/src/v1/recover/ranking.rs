//! Chooses among repairs that parse equally far.

use super::driver::Fault;
use super::parser::{Parser, Trial};
use super::search::{Edit, Repair};
use super::tokens::Step;
use crate::__v1::format::{INVALID, Section, Spelling};
use crate::error::spelling::Slip;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::cmp::Reverse;

// How much of a guess each kind of edit is.
pub(super) const SURE: u32 = 0;
const DELETION: u32 = 1;
const FIXED_TEXT: u32 = 2;
/// For deleting a separator that ends a line, or one among other edits.
const JOINS_ITEMS: u32 = 5;
/// A name, a number or the like, which leaves its rule with no value.
const OPEN_TEXT: u32 = 8;
const JOINS_LINES: u32 = 9;
/// For an edit more than one token before the error.
const FAR_BACK: u32 = 2;
/// For a guess that leaves another error to report.
const IN_PARTS: u32 = 2;

impl Parser<'_> {
    /// For inserting `kind`, which `shifted` has just taken.
    pub fn doubt(&self, kind: u32, shifted: &Trial) -> u32 {
        match self.tables.get(Section::Spellings, kind) {
            spelling if spelling == Spelling::Separator as u32 || self.closes(shifted) => SURE,
            spelling if spelling == Spelling::Fixed as u32 => FIXED_TEXT,
            _ => OPEN_TEXT,
        }
    }

    pub fn doubt_in_deleting(&self, step: &Step, follows_an_edit: bool) -> u32 {
        let is_separator = self.tables.get_or_zero(Section::Spellings, step.lexeme.kind) == Spelling::Separator as u32;
        let is_last = matches!(self.text_of(step.lexeme.end..step.lexeme.end + 1), Some(b"\n" | b"\r"));
        match () {
            _ if self.ends_line(step) => JOINS_LINES,
            _ if is_separator && (is_last || follows_an_edit) => JOINS_ITEMS,
            _ => DELETION,
        }
    }

    pub fn ends_line(&self, step: &Step) -> bool {
        let text = self.text_of(step.lexeme.start..step.lexeme.end).unwrap_or_default();
        text.contains(&b'\n') || self.tokens.is_newline(step.lexeme.kind)
    }

    /// Whether a line ends between the token at `index` and the one before it.
    fn starts_line(&self, fault: &Fault, index: usize) -> bool {
        let last_end = index.checked_sub(1).map_or(self.last_end(), |before| fault.steps[before].lexeme.end);
        self.text_of(last_end..fault.steps[index].lexeme.start).is_some_and(|gap| gap.contains(&b'\n'))
    }

    /// Prefers a keyword respelt or a quote moved, then an insertion that has no rival at its place, then deletion,
    /// and repairs near the fault. What a line lacks at its end is not taken from the next.
    pub fn most_likely(&mut self, mut repairs: Vec<Repair>, fault: &Fault) -> Option<Repair> {
        let is_insertion = |repair: &Repair| repair.cost == 1 && matches!(repair.edits[0], Edit::Insert(_));
        let mut insertions: BTreeMap<usize, usize> = BTreeMap::new();
        for repair in repairs.iter().filter(|repair| is_insertion(repair)) {
            *insertions.entry(repair.first).or_default() += 1;
        }
        let can_respell = repairs.iter().any(|repair| repair.slip.is_some());
        let deletions: Vec<usize> = repairs.iter().filter(|it| it.edits == [Edit::Delete]).map(|it| it.first).collect();
        let can_delete_fault = deletions.contains(&fault.index());
        for repair in &mut repairs {
            let has_no_rival = is_insertion(repair) && insertions[&repair.first] == 1 && !can_respell;
            if repair.doubt == FIXED_TEXT && has_no_rival && !(can_delete_fault && self.opens(repair, fault)) {
                repair.doubt = SURE;
            }
            // An insertion that changes what the lexer tries can make a token of anything.
            let keeps_fault = repair.edits.iter().all(|edit| matches!(edit, Edit::Insert(_)));
            if keeps_fault && can_delete_fault && fault.step().lexeme.kind == INVALID {
                repair.doubt += OPEN_TEXT;
            }
            let can_drop_last_line = |last: usize| deletions.contains(&last) && self.starts_line(fault, last);
            let can_mend_last_line =
                insertions.contains_key(&repair.first) || repair.first.checked_sub(1).is_some_and(can_drop_last_line);
            if repair.edits[0] == Edit::Delete && can_mend_last_line && self.starts_line(fault, repair.first) {
                repair.doubt += JOINS_LINES;
            }
        }
        repairs.into_iter().min_by_key(|repair| self.rank(repair, fault))
    }

    /// Whether the token at fault closes something, once the insertion that is `repair` has been made.
    fn opens(&mut self, repair: &Repair, fault: &Fault) -> bool {
        let Edit::Insert(kind) = repair.edits[0] else { return false };
        let trial = &mut fault.trials[repair.first].clone();
        self.insert(trial, kind, &mut 0) && self.passes(trial, fault, 0, &mut 0) && self.closes(trial)
    }

    fn rank(&self, repair: &Repair, fault: &Fault) -> Rank {
        let is_blank = |step: &&Step| {
            let text = self.text_of(step.lexeme.start..step.lexeme.end);
            text.is_some_and(|text| !text.is_empty() && text.trim_ascii().is_empty())
        };
        let between = &fault.steps[repair.first..fault.index()];
        let blanks = between.iter().filter(is_blank).count();
        let distance = between.len() - blanks;
        let doubt = match repair.slip {
            Some(Slip::Doubtful) => DELETION,
            Some(_) => SURE,
            None if repair.doubt > SURE && repair.edits.len() < repair.cost => repair.doubt + IN_PARTS,
            None => repair.doubt + if distance > 1 { FAR_BACK } else { 0 },
        };
        Rank {
            cost: repair.cost,
            keeps_quotes: !matches!(repair.edits[0], Edit::Requote(_)),
            slip: repair.slip.unwrap_or(Slip::Doubtful),
            doubt,
            keeps_spelling: repair.slip.is_none(),
            is_within_line: !(matches!(repair.edits[0], Edit::Insert(_)) && self.starts_line(fault, repair.first)),
            distance,
            blanks: Reverse(blanks),
        }
    }
}

/// The least is the best, by the first field that differs.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    cost: usize,
    keeps_quotes: bool,
    slip: Slip,
    doubt: u32,
    keeps_spelling: bool,
    /// What is missing is most often missing at the end of a line.
    is_within_line: bool,
    distance: usize,
    /// A closer goes before the line ends that it could as well follow.
    blanks: Reverse<usize>,
}

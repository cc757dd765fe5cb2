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
/// For deleting a separator that ends a line, or one among other edits, or a name in a run of deletions.
const JOINS_ITEMS: u32 = 5;
/// A name, a number or the like, which leaves its rule with no value.
const OPEN_TEXT: u32 = 8;
const JOINS_LINES: u32 = 9;
/// For an edit more than one token before the error.
const FAR_BACK: u32 = 2;
/// For a guess that leaves another error to report.
const IN_PARTS: u32 = 2;

/// With more tokens than this to choose from at one place, most are keywords that can serve as names.
const CROWD: usize = 20;

/// What the repairs to choose from are.
struct Rivals {
    /// By the index of a token: how many repairs only insert one before it.
    insertions: BTreeMap<usize, usize>,
    /// The indices of the tokens that a repair only deletes.
    deletions: Vec<usize>,
    /// How many repairs start with an insertion, and go on with more edits.
    longer: usize,
    can_respell: bool,
}

impl Rivals {
    fn of(repairs: &[Repair]) -> Self {
        let mut rivals = Rivals { insertions: BTreeMap::new(), deletions: Vec::new(), longer: 0, can_respell: false };
        for repair in repairs {
            if sole_insertion(repair).is_some() {
                *rivals.insertions.entry(repair.first).or_default() += 1;
            }
            rivals.deletions.extend((repair.edits == [Edit::Delete]).then_some(repair.first));
            rivals.longer += usize::from(matches!(repair.edits[..], [Edit::Insert(_), _, ..]));
            rivals.can_respell |= repair.slip.is_some();
        }
        rivals
    }
}

fn sole_insertion(repair: &Repair) -> Option<u32> {
    match repair.edits[..] {
        [Edit::Insert(kind)] if repair.cost == 1 => Some(kind),
        _ => None,
    }
}

impl Parser<'_> {
    /// For inserting `kind`, which `shifted` has just taken.
    pub fn doubt(&self, kind: u32, shifted: &Trial) -> u32 {
        match self.tables.get(Section::Spellings, kind) {
            spelling if spelling == Spelling::Separator as u32 || self.closes(shifted) => SURE,
            spelling if spelling == Spelling::Fixed as u32 => FIXED_TEXT,
            _ => OPEN_TEXT,
        }
    }

    /// For deleting `step`, after the edits of `repair`.
    pub fn doubt_in_deleting(&self, step: &Step, repair: &Repair) -> u32 {
        let spelling = self.tables.get_or_zero(Section::Spellings, step.lexeme.kind);
        let is_separator = spelling == Spelling::Separator as u32;
        let is_item = spelling == Spelling::Open as u32 && step.lexeme.kind != INVALID;
        let is_last = matches!(self.text_of(step.lexeme.end..step.lexeme.end + 1), Some(b"\n" | b"\r"));
        match () {
            _ if self.ends_line(step) => JOINS_LINES,
            _ if is_separator && (is_last || repair.cost > 0) => JOINS_ITEMS,
            _ if is_item && repair.has_just_deleted => JOINS_ITEMS,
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

    /// Prefers a quote moved or a keyword respelt, then an insertion that has no rival at its place, then deletion,
    /// and repairs near the fault.
    pub fn most_likely(&mut self, mut repairs: Vec<Repair>, fault: &Fault) -> Option<Repair> {
        let rivals = Rivals::of(&repairs);
        for repair in &mut repairs {
            repair.doubt = self.doubt_among(&rivals, repair, fault);
        }
        repairs.into_iter().min_by_key(|repair| self.rank(repair, fault))
    }

    /// The doubt of `repair`, given what else would do as well.
    fn doubt_among(&mut self, rivals: &Rivals, repair: &Repair, fault: &Fault) -> u32 {
        let first = repair.first;
        let can_delete_fault = rivals.deletions.contains(&fault.index());
        let only_inserts = repair.edits.iter().all(|edit| matches!(edit, Edit::Insert(_)));
        // An insertion that changes what the lexer tries can make a token of anything.
        if only_inserts && can_delete_fault && fault.step().lexeme.kind == INVALID {
            return repair.doubt + OPEN_TEXT;
        }
        // What a line lacks at its end is not taken from the next.
        if repair.edits[0] == Edit::Delete && self.starts_line(fault, first) {
            let can_drop_line = |last: usize| rivals.deletions.contains(&last) && self.starts_line(fault, last);
            let can_mend_line =
                rivals.insertions.contains_key(&first) || first.checked_sub(1).is_some_and(can_drop_line);
            return repair.doubt + if can_mend_line { JOINS_LINES } else { 0 };
        }
        let is_word =
            |edit: &Edit| matches!(*edit, Edit::Insert(kind) if self.tables.get_or_zero(Section::Words, kind) != 0);
        if rivals.longer > CROWD && repair.cost > 1 && repair.doubt > SURE && repair.edits.iter().any(is_word) {
            return repair.doubt + OPEN_TEXT;
        }
        let Some(kind) = sole_insertion(repair).filter(|_| repair.doubt == FIXED_TEXT) else { return repair.doubt };
        let choices = rivals.insertions[&first];
        // Either way, a keyword is standing in for a name.
        if choices > CROWD || first < fault.index() && kind == fault.steps[first].lexeme.kind {
            return OPEN_TEXT + FAR_BACK;
        }
        // A closer with no opener is as likely to be one too many.
        let makes_up_opener = (can_delete_fault || first < fault.index()) && self.opens(kind, first, fault);
        if choices == 1 && !rivals.can_respell && !makes_up_opener { SURE } else { FIXED_TEXT }
    }

    /// Whether the token at fault closes something, once `kind` has been inserted before the token at `index`.
    fn opens(&mut self, kind: u32, index: usize, fault: &Fault) -> bool {
        let trial = &mut fault.trials[index].clone();
        self.insert(trial, kind, &mut 0) && self.passes(trial, fault, 0, &mut 0) && self.closes(trial)
    }

    /// Whether the input has lately had `kind` in the same part as it would have before the token at `index`.
    fn has_precedent(&mut self, kind: u32, index: usize, fault: &Fault) -> bool {
        let trial = &mut fault.trials[index].clone();
        self.feed(trial, kind, &mut 0);
        let state = trial.stack.top(&self.states);
        fault.trials.iter().any(|earlier| earlier.stack.top(&self.states) == state)
    }

    /// Whether `repair` inserts a token after which the fault is read as part of some free text.
    fn hides_fault(&mut self, repair: &Repair, fault: &Fault) -> bool {
        let ([Edit::Insert(kind)], true) = (&repair.edits[..], self.lexer_has_a_say()) else { return false };
        let trial = &mut fault.trials[repair.first].clone();
        let start = fault.step().offset;
        let mut fits = self.insert(trial, *kind, &mut 0);
        while fits && trial.at.offset <= start && self.peek(trial, &mut 0).offset < start {
            fits = self.read(trial, &mut 0);
        }
        trial.at.offset > start
    }

    fn rank(&mut self, repair: &Repair, fault: &Fault) -> Rank {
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
        let inserted = sole_insertion(repair);
        let starts_line = self.starts_line(fault, repair.first);
        Rank {
            hides_fault: self.hides_fault(repair, fault),
            cost: repair.cost,
            keeps_quotes: !matches!(repair.edits[0], Edit::Requote(_)),
            slip: repair.slip.unwrap_or(Slip::Doubtful),
            doubt,
            keeps_spelling: repair.slip.is_none(),
            is_within_line: !(inserted.is_some() && starts_line && repair.doubt > SURE),
            distance,
            blanks: Reverse(blanks),
            is_new: inserted.is_some_and(|kind| !self.has_precedent(kind, repair.first, fault)),
            is_odd_separator: inserted
                .is_some_and(|kind| self.tables.label(kind) == if starts_line { b"`,`" } else { b"`;`" }),
        }
    }
}

/// The least is the best, by the first field that differs.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    hides_fault: bool,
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
    is_new: bool,
    /// A `,` between lines, or a `;` within one.
    is_odd_separator: bool,
}

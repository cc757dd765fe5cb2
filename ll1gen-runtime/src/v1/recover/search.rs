//! The search for the cheapest repair, after Diekmann and Tratt, *Don't Panic! Better, Fewer, Syntax
//! Errors for LR Parsers*: each insertion or deletion costs one, a repair must let three tokens be
//! shifted, and of the cheapest the one that parses furthest wins. Beyond the paper, a single edit is
//! also tried at each of the tokens before the error, as Burke and Fisher do, and it may respell a word or
//! move a quote.

use super::driver::{BACKTRACK, Fault};
use super::parser::{Parser, Trial};
use super::quotes::Requoting;
use super::tokens::Position;
use crate::__v1::format::{INVALID, Section, Spelling};
use crate::error::spelling::Slip;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// How many tokens must fit after a repair.
pub(super) const CONFIRMING_TOKENS: usize = 3;
/// How many tokens, up to the one at fault, may have been typed in place of another.
const REPLACEABLE: usize = 3;
/// A longer repair would be no better a guess than skipping is.
const MOST_EDITS: usize = 10;
/// Table lookups for one error's search, and as many again to rank what it finds.
const STEPS: usize = 60_000;
/// Once a parse has spent this many, and a few more for each token, each later error gets a twentieth as much.
const STEPS_IN_ALL: usize = 600_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Edit {
    Insert(u32),
    Delete,
    /// The text from the next token up to `end` is the keyword `kind`, misspelt.
    Respell {
        kind: u32,
        end: usize,
    },
    Requote(Requoting),
}

#[derive(Clone)]
pub(super) struct Repair {
    /// The index, among the steps of the fault, of the token where it starts.
    pub first: usize,
    /// Those made there. Edits after a token that fits mend another fault, which will get a message of its own.
    pub edits: Vec<Edit>,
    /// All the edits that it counts on.
    pub cost: usize,
    /// How much of a guess it is, from 0. Between repairs that parse equally far, the least wins.
    pub doubt: u32,
    pub slip: Option<Slip>,
    pub trial: Trial,
    /// Whether it deletes a line end, or enters a mode. Either can get past a few tokens by misreading them.
    pub is_drastic: bool,
    /// Whether no token has been read since its first edit.
    is_unbroken: bool,
    pub has_just_deleted: bool,
}

impl Repair {
    pub fn at(fault: &Fault, first: usize) -> Self {
        let trial = fault.trials[first].clone();
        Repair {
            first,
            edits: Vec::new(),
            cost: 0,
            doubt: 0,
            slip: None,
            trial,
            is_drastic: false,
            is_unbroken: true,
            has_just_deleted: false,
        }
    }

    pub fn with(&self, edit: Edit, trial: Trial, doubt: u32) -> Self {
        Repair {
            edits: self.edits.iter().copied().chain(self.is_unbroken.then_some(edit)).collect(),
            cost: self.cost + 1,
            doubt: self.doubt + doubt,
            trial,
            has_just_deleted: edit == Edit::Delete,
            ..*self
        }
    }
}

/// For each parse that the search has reached: the cost and the doubt of the best way there.
#[derive(Default)]
struct Seen(BTreeMap<Trial, (usize, u32)>);

impl Seen {
    fn is_best_way(&mut self, repair: &Repair) -> bool {
        let best = self.0.entry(repair.trial.clone()).or_insert((usize::MAX, 0));
        let is_better = (repair.cost, repair.doubt) < *best;
        *best = (*best).min((repair.cost, repair.doubt));
        is_better
    }
}

/// Whether repairs of more than `cost` edits should be looked for. One that is not drastic may cost a little more.
fn is_worth_widening(cost: usize, found: &[Repair]) -> bool {
    cost < MOST_EDITS && found.iter().all(|repair| repair.is_drastic && cost < repair.cost + 2)
}

impl Parser<'_> {
    pub fn budget(&self) -> usize {
        let size = if self.tokens.is_own_lexer { self.log.tokens.len() } else { self.text.bytes().len() / 4 };
        if self.steps < STEPS_IN_ALL + 8 * size { STEPS } else { STEPS / 20 }
    }

    pub fn search(&mut self, fault: &Fault) -> Option<Repair> {
        let mut steps = 0;
        let found = self.cheapest(fault, &mut steps);
        self.steps += core::mem::take(&mut steps);
        let furthest = self.furthest(found, &mut steps);
        self.steps += steps;
        self.most_likely(furthest, fault)
    }

    /// For a damaged token that fits: another reading of its quotes, if the parse gets further with that.
    pub fn search_within(&mut self, fault: &Fault) -> Option<Repair> {
        let mut steps = 0;
        let mut kept = Repair::at(fault, fault.index());
        self.read(&mut kept.trial, &mut steps);
        let mut repairs = self.requotings(fault, &mut steps);
        repairs.insert(0, kept);
        self.steps += core::mem::take(&mut steps);
        let best = self.furthest(repairs, &mut steps).into_iter().next();
        self.steps += steps;
        best.filter(|repair| repair.cost > 0)
    }

    fn cheapest(&mut self, fault: &Fault, steps: &mut usize) -> Vec<Repair> {
        // There are few of these, so they are tried at every place before the budget can run out.
        let mut found = self.respellings(fault, steps);
        found.append(&mut self.requotings(fault, steps));
        let mut seen = Seen::default();
        let mut frontier = self.widen(alloc::vec![Repair::at(fault, fault.index())], &mut seen, &mut found, steps);
        for index in (0..fault.index()).rev().take(BACKTRACK) {
            if *steps < self.budget() {
                let edited = self.edits_of(&Repair::at(fault, index), steps);
                found.append(&mut self.those_that_pass(edited, fault, steps));
            }
        }
        if !found.is_empty() && found.iter().all(|repair| repair.slip.is_none()) {
            found.append(&mut self.replacements(fault, steps));
        }
        while *steps < self.budget() && frontier.first().is_some_and(|next| is_worth_widening(next.cost, &found)) {
            frontier = self.widen(frontier, &mut seen, &mut found, steps);
        }
        found
    }

    /// One token for another, at the fault or just before it. That is two edits, but one slip of the finger, and
    /// where a bracket is concerned a single edit would leave a second error.
    fn replacements(&mut self, fault: &Fault, steps: &mut usize) -> Vec<Repair> {
        let mut replaced = Vec::new();
        for index in (0..=fault.index()).rev().take(REPLACEABLE) {
            let mut insertions = self.edits_of(&Repair::at(fault, index), steps);
            insertions.retain(|repair| repair.edits != [Edit::Delete]);
            if !self.is_an_item(fault, index, &insertions) {
                replaced.extend(insertions.iter().filter_map(|repair| self.with_deletion(repair, steps)));
            }
        }
        replaced.retain(|_| *steps < self.budget());
        self.those_that_pass(replaced, fault, steps)
    }

    /// Whether the token at `index` is a name or the like, and fits there as it is, or after a separator.
    fn is_an_item(&mut self, fault: &Fault, index: usize, insertions: &[Repair]) -> bool {
        let tables = self.tables;
        let is_spelt = |kind: u32, spelling: Spelling| tables.get_or_zero(Section::Spellings, kind) == spelling as u32;
        let kind = fault.steps[index].lexeme.kind;
        let is_separator =
            |repair: &&Repair| matches!(repair.edits[0], Edit::Insert(it) if is_spelt(it, Spelling::Separator));
        let mut after_separators = insertions.iter().filter(is_separator);
        is_spelt(kind, Spelling::Open)
            && (index < fault.index() || after_separators.any(|repair| self.allows(&repair.trial.stack, kind)))
    }

    fn those_that_pass(&mut self, mut repairs: Vec<Repair>, fault: &Fault, steps: &mut usize) -> Vec<Repair> {
        repairs.retain_mut(|repair| self.passes(&mut repair.trial, fault, CONFIRMING_TOKENS - 1, steps));
        repairs
    }

    /// Whether `trial` gets past the token at fault, and `more` after it.
    pub fn passes(&mut self, trial: &mut Trial, fault: &Fault, more: usize, steps: &mut usize) -> bool {
        self.read_up_to(trial, fault.step().offset + 1, steps) && self.read_some(trial, more, steps)
    }

    /// Makes one more edit in each of `frontier`. Those that are then confirmed go to `found`.
    fn widen(
        &mut self,
        frontier: Vec<Repair>,
        seen: &mut Seen,
        found: &mut Vec<Repair>,
        steps: &mut usize,
    ) -> Vec<Repair> {
        let mut wider = Vec::new();
        for repair in frontier {
            for mut edited in self.edits_of(&repair, steps) {
                // Shifting is free, so each place that it reaches is a start for one more edit.
                let is_confirmed = (0..CONFIRMING_TOKENS).all(|_| {
                    *steps += 1 + edited.trial.stack.pushed.len();
                    if edited.trial.at.offset != Position::ACCEPTED && seen.is_best_way(&edited) {
                        wider.push(edited.clone());
                    }
                    (edited.is_unbroken, edited.has_just_deleted) = (false, false);
                    self.read(&mut edited.trial, steps)
                });
                found.extend(is_confirmed.then_some(edited));
            }
            if *steps > self.budget() {
                break;
            }
        }
        wider
    }

    /// `repair` with each possible insertion or deletion at its next token.
    fn edits_of(&mut self, repair: &Repair, steps: &mut usize) -> Vec<Repair> {
        let mut edited = Vec::new();
        // Deleting and then inserting is the same as inserting and then deleting.
        if !repair.has_just_deleted {
            let mut trial = repair.trial.clone();
            for kind in self.tables.real_tokens() {
                trial.at = repair.trial.at;
                trial.stack.kept = repair.trial.stack.kept;
                trial.stack.pushed.clone_from(&repair.trial.stack.pushed);
                if self.insert(&mut trial, kind, steps) {
                    let mut inserted = repair.with(Edit::Insert(kind), trial.clone(), self.doubt(kind, &trial));
                    inserted.is_drastic |=
                        trial.at.situation.mode != repair.trial.at.situation.mode && !self.closes(&trial);
                    edited.push(inserted);
                }
            }
        }
        if let Some(deleted) = self.with_deletion(repair, steps) {
            // Stray text is deleted first, or a surer insertion that reaches the same place would hide that.
            let is_stray = self.peek(&repair.trial, steps).lexeme.kind == INVALID;
            edited.insert(if is_stray { 0 } else { edited.len() }, deleted);
        }
        edited
    }

    fn with_deletion(&mut self, repair: &Repair, steps: &mut usize) -> Option<Repair> {
        let step = self.peek(&repair.trial, steps);
        let trial = Trial { at: Position { situation: step.without, ..step.after }, ..repair.trial.clone() };
        let ends_line = self.ends_line(&step);
        let deleted = repair.with(Edit::Delete, trial, self.doubt_in_deleting(&step, repair));
        self.tokens.can_drop(&step).then_some(Repair { is_drastic: repair.is_drastic || ends_line, ..deleted })
    }

    /// If `kind` does not fit, or no text could give it there, the trial is spoilt.
    pub fn insert(&mut self, trial: &mut Trial, kind: u32, steps: &mut usize) -> bool {
        let situation = self.feed(trial, kind, steps).then(|| self.tokens.after_inserting(trial.at.situation, kind));
        situation.flatten().map(|situation| trial.at.situation = situation).is_some()
    }

    /// Runs the repairs on, in ever longer stretches, until one is left or they can no longer differ.
    fn furthest(&mut self, mut repairs: Vec<Repair>, steps: &mut usize) -> Vec<Repair> {
        let mut end = repairs.iter().map(|repair| repair.trial.at.offset).max().unwrap_or(0);
        let mut stretch = 4;
        while *steps < self.budget() && repairs.iter().any(|repair| repair.trial != repairs[0].trial) {
            // Repairs that have come to the same stack share one run.
            let mut runs: BTreeMap<Trial, Trial> = BTreeMap::new();
            for Repair { trial, .. } in &mut repairs {
                *steps += 1 + trial.stack.pushed.len();
                let run = runs.entry(trial.clone()).or_insert_with(|| {
                    self.read_up_to(trial, end, steps);
                    trial.clone()
                });
                trial.clone_from(run);
            }
            let reach = |repair: &Repair| repair.trial.at.offset.min(end);
            let best = repairs.iter().map(reach).max().unwrap_or(0);
            repairs.retain(|repair| reach(repair) == best);
            if best < end || best == Position::ACCEPTED {
                break;
            }
            (end, stretch) = (end + stretch, (2 * stretch).min(4096));
        }
        repairs
    }
}

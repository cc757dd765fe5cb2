//! The search for the cheapest repair, after Diekmann and Tratt, *Don't Panic! Better, Fewer, Syntax
//! Errors for LR Parsers*: each insertion or deletion costs one, a repair must let three tokens be
//! shifted, and of the cheapest the one that parses furthest wins. Beyond the paper, a single edit is
//! also tried at each of the tokens before the error, as Burke and Fisher do, and it may respell a word.

use super::driver::Fault;
use super::parser::{Parser, Trial};
use super::tokens::{Position, Step};
use crate::__v1::format::{INVALID, Section};
use crate::error::spelling::{Slip, slip};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

/// How many tokens must fit after a repair.
pub(super) const CONFIRMING_TOKENS: usize = 3;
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
    /// The next token is this keyword, misspelt.
    Respell(u32),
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
    /// Whether no token has been read since its first edit.
    is_unbroken: bool,
    has_just_deleted: bool,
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
            is_unbroken: true,
            has_just_deleted: false,
        }
    }

    fn with(&self, edit: Edit, trial: Trial, doubt: u32) -> Self {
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

    fn cheapest(&mut self, fault: &Fault, steps: &mut usize) -> Vec<Repair> {
        // There are few of these, so they are tried at every place before the budget can run out.
        let respelt = (0..=fault.index()).rev().flat_map(|index| self.respellings(fault, index)).collect();
        let mut found = self.those_that_pass(respelt, fault, steps);
        let mut seen: BTreeSet<Trial> = BTreeSet::new();
        let mut frontier = self.widen(alloc::vec![Repair::at(fault, fault.index())], &mut seen, &mut found, steps);
        for index in (0..fault.index()).rev() {
            if *steps < self.budget() {
                let edited = self.edits_of(&Repair::at(fault, index), steps);
                found.append(&mut self.those_that_pass(edited, fault, steps));
            }
        }
        while found.is_empty() && *steps < self.budget() && frontier.first().is_some_and(|it| it.cost < MOST_EDITS) {
            frontier = self.widen(frontier, &mut seen, &mut found, steps);
        }
        found
    }

    /// The repairs that get past the token at fault, and a few more.
    fn those_that_pass(&mut self, mut repairs: Vec<Repair>, fault: &Fault, steps: &mut usize) -> Vec<Repair> {
        repairs.retain_mut(|Repair { trial, .. }| {
            self.read_up_to(trial, fault.step().offset + 1, steps)
                && self.read_some(trial, CONFIRMING_TOKENS - 1, steps)
        });
        repairs
    }

    /// Makes one more edit in each of `frontier`. Those that are then confirmed go to `found`.
    fn widen(
        &mut self,
        frontier: Vec<Repair>,
        seen: &mut BTreeSet<Trial>,
        found: &mut Vec<Repair>,
        steps: &mut usize,
    ) -> Vec<Repair> {
        let mut wider = Vec::new();
        for repair in frontier {
            for mut edited in self.edits_of(&repair, steps) {
                // Shifting is free, so each place that it reaches is a start for one more edit.
                let is_confirmed = (0..CONFIRMING_TOKENS).all(|_| {
                    *steps += 1 + edited.trial.stack.pushed.len();
                    if edited.trial.at.offset != Position::ACCEPTED && seen.insert(edited.trial.clone()) {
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
                    edited.push(repair.with(Edit::Insert(kind), trial.clone(), self.doubt(kind, &trial)));
                }
            }
        }
        let step = self.peek(&repair.trial, steps);
        if self.tokens.can_drop(&step) {
            let at = Position { situation: step.without, ..step.after };
            edited.push(repair.with(Edit::Delete, Trial { at, ..repair.trial.clone() }, self.doubt_in_deleting(&step)));
        }
        edited
    }

    /// If `kind` does not fit, or no text could give it there, the trial is spoilt.
    pub fn insert(&mut self, trial: &mut Trial, kind: u32, steps: &mut usize) -> bool {
        let situation = self.feed(trial, kind, steps).then(|| self.tokens.after_inserting(trial.at.situation, kind));
        situation.flatten().map(|situation| trial.at.situation = situation).is_some()
    }

    /// The token at `index`, as each keyword that fits there and that it nearly spells.
    fn respellings(&mut self, fault: &Fault, index: usize) -> Vec<Repair> {
        let step = fault.steps[index];
        let Some(word) = self.text_of(step.lexeme.start..step.lexeme.end) else { return Vec::new() };
        let mut repairs = Vec::new();
        for kind in self.tables.real_tokens().filter(|&kind| kind != step.lexeme.kind.min(INVALID)) {
            let keyword = self.tables.get_or_zero(Section::Words, kind);
            let Some(slip) = slip(word, self.tables.text(keyword)).filter(|_| keyword != 0) else { continue };
            let mut trial = fault.trials[index].clone();
            if let Some(after) =
                self.feed(&mut trial, kind, &mut 0).then(|| self.after_respelling(&step, kind)).flatten()
            {
                let repair = Repair::at(fault, index).with(Edit::Respell(kind), Trial { at: after, ..trial }, 0);
                repairs.push(Repair { slip: Some(slip), ..repair });
            }
        }
        repairs
    }

    pub fn after_respelling(&mut self, step: &Step, kind: u32) -> Option<Position> {
        let mut situation = self.tokens.after_inserting(step.without, kind)?;
        situation.lines.within_line = step.after.situation.lines.within_line;
        Some(Position { situation, ..step.after })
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

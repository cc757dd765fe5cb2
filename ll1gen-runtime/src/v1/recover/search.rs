//! The search for the cheapest repair, after Diekmann and Tratt, *Don't Panic! Better, Fewer, Syntax
//! Errors for LR Parsers*: each insertion or deletion costs one, a repair must let three tokens be
//! shifted, and of the cheapest the one that parses furthest wins. Beyond the paper, a single edit is
//! also tried at each of the tokens before the error, as Burke and Fisher do.

use super::driver::Driver;
use crate::__v1::format::{END, Section, Spelling};
use crate::__v1::stack::Overlay;
use crate::__v1::tables::Inlined;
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

/// A parse that may come to nothing.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trial {
    /// The index of its next token. Past the last, it has accepted.
    pub next: usize,
    pub stack: Overlay,
}

impl Trial {
    pub fn feed(&mut self, driver: &Driver<'_>, kind: u32, steps: &mut usize) -> bool {
        self.stack.feed(&Inlined(*driver.tables), &driver.states, kind, steps)
    }

    /// Takes the next token of the input. If it does not fit, the trial is spoilt.
    pub fn read(&mut self, driver: &Driver<'_>, steps: &mut usize) -> bool {
        let kind = self.stack.resolve(driver.tables, &driver.states, driver.log.tokens[self.next].kind);
        let fits = self.feed(driver, kind, steps);
        self.next += usize::from(fits);
        fits
    }

    /// Whether the tokens before `end`, or all that there are, fit.
    pub fn read_up_to(&mut self, driver: &Driver<'_>, end: usize, steps: &mut usize) -> bool {
        (self.next..end.min(driver.log.tokens.len())).all(|_| self.read(driver, steps))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Edit {
    /// The index of the token that it deletes, or inserts before.
    pub at: usize,
    pub insert: Option<u32>,
}

#[derive(Clone)]
pub(super) struct Repair {
    pub edits: Vec<Edit>,
    pub trial: Trial,
    /// How much of a guess its insertions are, from 0. Between repairs that parse equally far, the least wins.
    pub doubt: u32,
}

impl Driver<'_> {
    pub fn trial(&self) -> Trial {
        Trial { next: self.next, stack: Overlay::on(&self.states) }
    }

    pub fn budget(&self) -> usize {
        if self.steps < STEPS_IN_ALL + 8 * self.log.tokens.len() { STEPS } else { STEPS / 20 }
    }

    /// `trials` has the stack before each token up to the one at fault.
    pub fn search(&mut self, trials: &[Trial]) -> Option<Repair> {
        let mut steps = 0;
        let found = self.cheapest(trials, &mut steps);
        self.steps += core::mem::take(&mut steps);
        let furthest = self.furthest(found, &mut steps);
        self.steps += steps;
        let mut repair = self.most_likely(furthest, trials[trials.len() - 1].next)?;
        // Edits after a token that fits mend another fault, which will get a message of its own.
        let follows = |pair: &&[Edit]| pair[1].at == pair[0].at + usize::from(pair[0].insert.is_none());
        repair.edits.truncate(1 + repair.edits.windows(2).take_while(follows).count());
        Some(repair)
    }

    fn cheapest(&self, trials: &[Trial], steps: &mut usize) -> Vec<Repair> {
        let unedited = |trial: &Trial| Repair { edits: Vec::new(), trial: trial.clone(), doubt: 0 };
        let (at_fault, mut earlier) = (&trials[trials.len() - 1], &trials[..trials.len() - 1]);
        let (mut found, mut frontier) = (Vec::new(), alloc::vec![unedited(at_fault)]);
        let mut seen: BTreeSet<Trial> = BTreeSet::new();
        while found.is_empty() && frontier.first().is_some_and(|repair| repair.edits.len() < MOST_EDITS) {
            for repair in core::mem::take(&mut frontier) {
                for mut edited in self.edits_of(&repair, steps) {
                    // Shifting is free, so each place that it reaches is a start for one more edit.
                    let end = (edited.trial.next + CONFIRMING_TOKENS).min(self.log.tokens.len());
                    let mut fits = true;
                    while fits && edited.trial.next < end {
                        *steps += 1 + edited.trial.stack.pushed.len();
                        frontier.extend(seen.insert(edited.trial.clone()).then(|| edited.clone()));
                        fits = edited.trial.read(self, steps);
                    }
                    found.extend(fits.then_some(edited));
                }
                if *steps > self.budget() {
                    return found;
                }
            }
            for trial in core::mem::take(&mut earlier).iter().rev() {
                let mut edited = if *steps < self.budget() { self.edits_of(&unedited(trial), steps) } else { break };
                edited.retain_mut(|repair| repair.trial.read_up_to(self, at_fault.next + CONFIRMING_TOKENS, steps));
                found.append(&mut edited);
            }
        }
        found
    }

    /// `repair` with each possible edit at its next token.
    fn edits_of(&self, repair: &Repair, steps: &mut usize) -> Vec<Repair> {
        let at = repair.trial.next;
        let with = |insert: Option<u32>, trial: Trial, doubt: u32| {
            let edits = repair.edits.iter().copied().chain([Edit { at, insert }]).collect();
            Repair { edits, trial, doubt: repair.doubt + doubt }
        };
        let mut edited = Vec::new();
        // Deleting and then inserting is the same as inserting and then deleting.
        if repair.edits.last().is_none_or(|edit| edit.insert.is_some() || edit.at + 1 < at) {
            let mut trial = repair.trial.clone();
            for kind in self.tables.real_tokens() {
                trial.stack.kept = repair.trial.stack.kept;
                trial.stack.pushed.clone_from(&repair.trial.stack.pushed);
                if trial.feed(self, kind, steps) {
                    edited.push(with(Some(kind), trial.clone(), self.doubt(kind, &trial)));
                }
            }
        }
        if self.log.tokens[at].kind != END {
            edited.push(with(None, Trial { next: at + 1, stack: repair.trial.stack.clone() }, 0));
        }
        edited
    }

    /// Whether the token that `trial` has just shifted closes something.
    pub fn closes(&self, trial: &Trial) -> bool {
        self.tables.get_or_zero(Section::Openers, trial.stack.top(&self.states)) != 0
    }

    pub fn doubt(&self, kind: u32, shifted: &Trial) -> u32 {
        match self.tables.get(Section::Spellings, kind) {
            spelling if spelling == Spelling::Separator as u32 || self.closes(shifted) => 0,
            spelling if spelling == Spelling::Fixed as u32 => 2,
            _ => 8,
        }
    }

    /// Runs the repairs on, in ever longer stretches, until one is left or they can no longer differ.
    fn furthest(&self, mut repairs: Vec<Repair>, steps: &mut usize) -> Vec<Repair> {
        let mut end = repairs.iter().map(|repair| repair.trial.next).max().unwrap_or(0);
        let mut stretch = 4;
        while *steps < self.budget() && repairs.iter().any(|repair| repair.trial != repairs[0].trial) {
            // Repairs that have come to the same stack share one run.
            let mut runs: BTreeMap<Trial, Trial> = BTreeMap::new();
            for Repair { trial, .. } in &mut repairs {
                *steps += 1 + trial.stack.pushed.len();
                let run = runs.entry(trial.clone()).or_insert_with(|| {
                    trial.read_up_to(self, end, steps);
                    trial.clone()
                });
                trial.clone_from(run);
            }
            let best = repairs.iter().map(|repair| repair.trial.next).max().unwrap_or(0);
            repairs.retain(|repair| repair.trial.next == best);
            if best < end || best == self.log.tokens.len() {
                break;
            }
            (end, stretch) = (end + stretch, (2 * stretch).min(1024));
        }
        repairs
    }

    /// Prefers an insertion that has no rival at its place, then deletion, and repairs near the fault.
    fn most_likely(&self, mut repairs: Vec<Repair>, fault: usize) -> Option<Repair> {
        let insertion = |repair: &Repair| match repair.edits[..] {
            [Edit { at, insert: Some(_) }] => Some(at),
            _ => None,
        };
        let mut rivals: BTreeMap<usize, usize> = BTreeMap::new();
        repairs.iter().filter_map(insertion).for_each(|at| *rivals.entry(at).or_default() += 1);
        for repair in &mut repairs {
            if repair.doubt == 2 && insertion(repair).is_some_and(|at| rivals[&at] == 1) {
                repair.doubt = 0;
            }
        }
        let deletions = |repair: &Repair| repair.edits.iter().filter(|edit| edit.insert.is_none()).count() as u32;
        repairs.into_iter().min_by_key(|repair| {
            let distance = fault - repair.edits[0].at;
            (repair.doubt + deletions(repair) + 2 * u32::from(distance > 1), distance)
        })
    }
}

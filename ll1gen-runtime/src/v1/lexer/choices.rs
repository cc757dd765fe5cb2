//! The longest match, where what matches depends on the parser, or on the text that follows.

use super::notes::{Crossing, Notes};
use super::{Match, Scanner, TOLERATED};
use crate::__v1::Allowed;
use crate::__v1::format::{ALLOWED, FOLLOWS, Section};
use alloc::vec::Vec;

/// Places in a row where the scan was in states with one choice. Its questions are put off, since a longer
/// match usually makes them needless.
struct Chance {
    choice: u32,
    first_end: usize,
    last_end: usize,
}

/// A rule, and its token if that is a soft keyword.
pub(super) type Chosen = (u32, Option<u32>);

impl Scanner<'_> {
    pub(super) fn longest_allowed(&self, notes: &mut Notes, first: u32, start: usize, allowed: Allowed<'_>) -> Match {
        let has_needs = self.tables.count(Section::Needs) > 0;
        let accepts = self.tables.section(Section::Accepts);
        let mut found = Match { state: first, ..Match::empty(0, start) };
        let mut chances: Vec<Chance> = Vec::new();
        let mut crossings: Vec<Crossing> = Vec::new();
        notes.replies.clear();
        while let Some((class, after)) = self.class_at(found.stop) {
            let state = self.next_state(found.state, class);
            if state == 0 || has_needs && state != found.state && !self.is_needed(notes, state, allowed) {
                break;
            }
            if after / TOLERATED != found.stop / TOLERATED && after - start > TOLERATED {
                let crossing = Crossing { at: after, state };
                if notes.is_in_vain(crossing, allowed) {
                    break;
                }
                crossings.push(crossing);
            }
            match (accepts.get(state as usize), chances.last_mut()) {
                (0, _) => {}
                (rule, _) if rule < self.rule_count => {
                    (found.rule, found.end) = (rule, after);
                    chances.clear();
                    crossings.clear();
                }
                (choice, Some(last)) if last.choice == choice && last.last_end == found.stop => last.last_end = after,
                (choice, _) => chances.push(Chance { choice, first_end: after, last_end: after }),
            }
            (found.state, found.stop) = (state, after);
        }
        let mut keyword = None;
        if let Some((chosen, end)) = chances.iter().rev().find_map(|chance| self.take(notes, chance, start, allowed)) {
            (found.rule, keyword) = chosen;
            found.end = end;
        }
        if found.rule != 0 {
            notes.add_in_vain(&crossings[crossings.partition_point(|crossing| crossing.at <= found.end)..]);
        }
        found.kind = keyword.unwrap_or_else(|| self.kind_of(&found));
        found
    }

    fn is_needed(&self, notes: &mut Notes, state: u32, allowed: Allowed<'_>) -> bool {
        let mut needs = self.tables.list(Section::Needs, state).peekable();
        needs.peek().is_none() || needs.any(|token| notes.ask(allowed, token))
    }

    /// The longest match among the places of `chance`, and its end.
    fn take(&self, notes: &mut Notes, chance: &Chance, start: usize, allowed: Allowed<'_>) -> Option<(Chosen, usize)> {
        let mut end = chance.last_end;
        loop {
            let mut looked_ahead = false;
            if let Some(chosen) = self.choose(notes, chance.choice, start..end, allowed, &mut looked_ahead) {
                return Some((chosen, end));
            }
            if !looked_ahead || end == chance.first_end {
                return None;
            }
            end = self.text.floor(end - 1);
        }
    }

    /// The question of a choice, and its answers for yes and for no. `None` for any other answer.
    pub(in crate::__v1) fn choice(&self, answer: u32) -> Option<[u32; 3]> {
        let index = answer.checked_sub(self.rule_count + 2)?;
        Some([0, 1, 2].map(|field| self.tables.get(Section::Choices, 3 * index + field)))
    }

    /// What `answer` comes to for the text of `span`.
    pub(super) fn choose(
        &self,
        notes: &mut Notes,
        mut answer: u32,
        span: core::ops::Range<usize>,
        allowed: Allowed<'_>,
        looked_ahead: &mut bool,
    ) -> Option<Chosen> {
        while let Some([question, yes, no]) = self.choice(answer) {
            let subject = question / 4;
            let reply = match question % 4 {
                ALLOWED => notes.ask(allowed, subject),
                FOLLOWS => {
                    *looked_ahead = true;
                    self.follows(notes, subject, span.end)
                }
                _ => match self.keyword(&self.text.bytes()[span.clone()], subject, true) {
                    Some(token) if notes.ask(allowed, token) => return Some((subject, Some(token))),
                    _ => false,
                },
            };
            answer = if reply { yes } else { no };
        }
        (answer != 0).then_some((answer, None))
    }

    pub(super) fn follows(&self, notes: &mut Notes, mut state: u32, start: usize) -> bool {
        let (seen, seen_at_end) = (self.rule_count, self.rule_count + 1);
        let mut crossings = Vec::new();
        let mut at = start;
        let matched = loop {
            let answer = self.tables.get(Section::Accepts, state);
            if answer == seen || state == 0 {
                break state != 0;
            }
            let Some((class, after)) = self.class_at(at) else { break answer == seen_at_end };
            state = self.next_state(state, class);
            if after / TOLERATED != at / TOLERATED && after - start > TOLERATED {
                let crossing = Crossing { at: after, state };
                if let Some(matched) = notes.lookahead(crossing) {
                    break matched;
                }
                crossings.push(crossing);
            }
            at = after;
        };
        notes.add_lookahead(&crossings, matched);
        matched
    }
}

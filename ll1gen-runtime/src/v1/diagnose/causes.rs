//! What the lexer has to do with an error: whether it read too much, or may yet read more.

use super::Place;
use crate::__v1::format::{Fact, INVALID, SKIP, Section};
use crate::__v1::lexer::{Lexing, Match, Scanner, is_word_byte};
use crate::error::Wording;
use alloc::vec::Vec;

/// How far into a token a shorter one is looked for.
const LONGEST_PREFIX: usize = 64;

impl Place<'_> {
    /// For a token that does not fit: whether some other reading of its text would.
    pub(super) fn how_the_lexer_is_to_blame(&self, scanner: &Scanner<'_>, mode: u32, found: &Match) -> Wording {
        let tables = self.tables;
        let name = tables.get(Section::Kinds, found.rule);
        let hides_a_name = name != found.kind && name < INVALID && self.accepts(name);
        let hides_a_rival = tables.list(Section::Rivals, found.kind).any(|rival| self.accepts(rival));
        let label = tables.label(found.kind);
        let is_keyword = |token: u32| tables.get_or_zero(Section::Words, token) != 0;
        let some_fits =
            |test: &dyn Fn(u32) -> bool| tables.real_tokens().any(|token| test(token) && self.accepts(token));
        if label.starts_with(b"`") && some_fits(&|token| tables.label(token) == label) {
            Wording::Twin
        } else if hides_a_name {
            // Where a statement can start, a stray `end` is seldom meant as a name.
            let is_meant = self.goes_on_after(scanner, mode, found.rule, found.end) || !some_fits(&is_keyword);
            if is_meant { Wording::Reserved } else { Wording::Plain }
        } else if hides_a_rival && is_keyword(found.kind) {
            Wording::Reserved
        } else if hides_a_rival {
            Wording::OtherToken
        } else if self.would_fit_in_two(scanner, mode, found) {
            Wording::OneToken
        } else {
            Wording::Plain
        }
    }

    /// Whether `found` starts with a token that fits, and the one after that would fit too.
    fn would_fit_in_two(&self, scanner: &Scanner<'_>, mode: u32, found: &Match) -> bool {
        let (tables, bytes) = (self.tables, scanner.text.bytes());
        let (mut state, mut at) = (tables.get(Section::Starts, mode), found.start);
        let last = found.end.min(found.start + LONGEST_PREFIX);
        while let Some((class, after)) = scanner.class_at(at).filter(|&(_, after)| after < last) {
            (state, at) = (scanner.next_state(state, class), after);
            let splits_a_word = is_word_byte(bytes[at - 1]) && is_word_byte(bytes[at]);
            let goes_on = &mut |rule: u32| self.goes_on_after(scanner, mode, rule, at);
            if !splits_a_word && some_rule::<true>(scanner, tables.get(Section::Accepts, state), goes_on) {
                return true;
            }
        }
        false
    }

    fn goes_on_after(&self, scanner: &Scanner<'_>, mode: u32, rule: u32, mut at: usize) -> bool {
        let (tables, mut stack) = (self.tables, self.overlay.clone());
        if !stack.feed(tables, self.base, tables.get(Section::Kinds, rule).min(INVALID), &mut 0) {
            return false;
        }
        let allowed = &mut |token| stack.accepts(tables, self.base, token);
        let lexing = &mut Lexing::default();
        lexing.mode = mode;
        loop {
            match scanner.scan(lexing, at, allowed) {
                Match { kind: SKIP, end, .. } => at = end,
                Match { kind, .. } => return allowed(kind),
            }
        }
    }

    /// Whether `found` runs into the end of the input, and more text could make it something that fits.
    #[inline(never)]
    pub(super) fn could_grow<const RICH: bool>(&self, scanner: &Scanner<'_>, found: &Match) -> bool {
        let (tables, bytes) = (self.tables, scanner.text.bytes());
        let fits = |rule: u32| match tables.get(Section::Kinds, rule) {
            SKIP => true,
            token => self.accepts(token),
        };
        if RICH && found.unclosed {
            return fits(found.rule);
        }
        if found.stop < bytes.len() {
            return false;
        }
        let is_keyword = |rule: u32| {
            let rest = &bytes[found.start..];
            let mut keywords = scanner.keywords_from(rest);
            keywords.any(|keyword| keyword.rule == rule && keyword.starts_with(rest) && self.accepts(keyword.token))
        };
        let could_fit = |state: u32| {
            let answer = tables.get(Section::Accepts, state);
            some_rule::<RICH>(scanner, answer, &mut |rule| fits(rule) || RICH && is_keyword(rule))
        };
        // It may lack only what a look-ahead wants to see.
        if RICH && found.end < found.stop && could_fit(found.state) {
            return true;
        }
        let mut seen: Vec<u32> = alloc::vec![0; tables.count(Section::Accepts) as usize];
        let (mut state, mut work) = (found.state, 0);
        // `seen` also links the states still to visit: each holds one more than the one after it.
        while state != 0 {
            for class in 0..tables.fact(Fact::Classes) {
                let next = scanner.next_state(state, class);
                if let Some(link @ 0) = seen.get_mut(next as usize).filter(|_| next != 0) {
                    if could_fit(next) {
                        return true;
                    }
                    (*link, work) = (work + 1, next);
                }
            }
            state = work;
            work = seen.get(work as usize).map_or(0, |link| link.saturating_sub(1));
        }
        false
    }
}

/// Whether `answer` can come to a rule that passes `test`.
#[inline(always)]
fn some_rule<const RICH: bool>(scanner: &Scanner<'_>, answer: u32, test: &mut impl FnMut(u32) -> bool) -> bool {
    if !RICH {
        return test(answer);
    }
    let mut met = alloc::vec![answer];
    let mut next = 0;
    while let Some(&answer) = met.get(next) {
        match scanner.choice(answer) {
            Some([_, yes, no]) => {
                met.extend([yes, no].into_iter().filter(|reply| !met.contains(reply)).collect::<Vec<_>>())
            }
            None if answer != 0 && test(answer) => return true,
            None => {}
        }
        next += 1;
    }
    false
}

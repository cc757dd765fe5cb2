//! Where line ends are tokens, a line that guesses cannot mend is given up whole, as one error.

use super::driver::Fault;
use super::parser::{Parser, Trial};
use super::ranking::SURE;
use super::search::{CONFIRMING_TOKENS, Repair};
use super::tokens::{Position, Step};
use crate::__v1::format::END;

/// How many tokens after a fault the end of its line is looked for.
const LONGEST_LINE: usize = 64;

impl Parser<'_> {
    /// Where to go on from, and after how many pops, if `repair` is no better than that.
    pub fn instead_of(&mut self, repair: Option<&Repair>, fault: &Fault) -> Option<(Position, usize)> {
        // The user's own lexer must not be read further ahead than is needed, since actions may steer it.
        if self.tokens.is_own_lexer || repair.is_some_and(|repair| repair.doubt == SURE) {
            return None;
        }
        let mut steps = 0;
        let (before_end, line_end) = self.line_end_after(fault, &mut steps)?;
        let is_mended = repair.is_some_and(|repair| {
            let is_whole = repair.edits.len() == repair.cost;
            is_whole && self.read_up_to(&mut repair.trial.clone(), line_end.offset + 1, &mut steps)
        });
        let symbols = if is_mended { None } else { self.pops_for_line(fault, before_end, &mut steps) };
        self.steps += steps;
        Some((before_end, symbols?))
    }

    fn is_line_end(&self, step: &Step) -> bool {
        let text = self.text_of(step.lexeme.start..step.lexeme.end).unwrap_or_default();
        self.ends_line(step) && text.trim_ascii().is_empty()
    }

    /// The token that ends the line of `fault`, and the place before it.
    fn line_end_after(&mut self, fault: &Fault, steps: &mut usize) -> Option<(Position, Step)> {
        let mut walker = fault.trial().clone();
        let mut last_start = fault.step().lexeme.start;
        for _ in 0..LONGEST_LINE {
            let step = self.peek(&walker, steps);
            let is_on_line = self.text_of(last_start..step.lexeme.start).is_some_and(|gap| !gap.contains(&b'\n'));
            if !is_on_line || step.lexeme.kind == END {
                return None;
            } else if self.is_line_end(&step) {
                return Some((walker.at, step));
            }
            walker.at = step.after;
            last_start = step.lexeme.start;
        }
        None
    }

    /// The fewest of the line's own symbols that must go, for the parse to go on at `at`.
    fn pops_for_line(&mut self, fault: &Fault, at: Position, steps: &mut usize) -> Option<usize> {
        let first = (0..fault.index()).rfind(|&index| self.is_line_end(&fault.steps[index])).map_or(0, |end| end + 1);
        let stack = &fault.trial().stack;
        let below_line = fault.trials.get(first + 1).map_or(stack.len(), |trial| trial.stack.len() - 1);
        (0..=stack.len().saturating_sub(below_line)).find(|&symbols| {
            let mut situation = fault.trials[if symbols == 0 { fault.index() } else { first }].at.situation;
            situation.lines.within_line = at.situation.lines.within_line;
            let mut trial = Trial { at: Position { situation, ..at }, stack: stack.clone() };
            trial.stack.pop(symbols);
            self.read_some(&mut trial, 2 * CONFIRMING_TOKENS, steps)
        })
    }
}

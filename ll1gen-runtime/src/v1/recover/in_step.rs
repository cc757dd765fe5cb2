//! Recovery with the user's own lexer, which may read what actions wrote. So tokens are read and actions run in the
//! order that a strict parse has, and each only once.

use super::actions::Replay;
use super::log::Log;
use super::parser::Goal;
use super::tokens::{Host, Tokens};
use super::{Generated, Reducer, all_errors, driver};
use crate::__v1::engine::Slot;
use crate::__v1::format::{Fact, INVALID, RUNS_ACTION, SCANNED, Section};
use crate::__v1::lexer::Scanner;
use crate::__v1::machine::Step;
use crate::__v1::tables::Read;
use crate::__v1::{Cursor, External, Lexeme, Machine, Operands, Shape, Stop, Tables};
use crate::{Input, Recovered};
use alloc::vec::Vec;

impl<S: Input + ?Sized, T, E, P, B> Cursor<'_, S, E, External<'_, T, E, P>, B> {
    /// A quick parse runs until the first error. Recovery then goes over the same tokens again, and takes the
    /// values as that parse left them.
    pub fn recover_tokens<H: Shape>(
        &mut self,
        machine: Machine<'_, H>,
        tables: &Tables<'_>,
        entry: u32,
        mut reducer: impl FnMut(&mut Self, Reducer<'_>) -> Result<(), Stop>,
    ) -> Recovered<(), E> {
        let mut reductions = 0;
        if self.parse_to_first_error(machine, entry, &mut reducer, &mut reductions).is_ok() {
            return Recovered::__clean(());
        }
        let mut failure = self.halt.take();
        self.recover_in_step(tables, entry, |cursor, request| match request {
            Reducer::Reduce(production, _) if reductions > 0 => {
                reductions -= usize::from(changes_values(machine, production));
                cursor.halt = failure.take_if(|_| reductions == 0);
                if cursor.halt.is_some() { Err(Stop) } else { Ok(()) }
            }
            request => reducer(cursor, request),
        })
    }

    /// Unlike the table engine, it changes no value until it knows that the lookahead fits, since a repair may need
    /// what is still open. `reductions` counts those that changed values.
    #[inline(never)]
    fn parse_to_first_error<H: Shape>(
        &mut self,
        machine: Machine<'_, H>,
        entry: u32,
        reducer: &mut impl FnMut(&mut Self, Reducer<'_>) -> Result<(), Stop>,
        reductions: &mut usize,
    ) -> Result<(), Stop> {
        let mut walk = Walk { state: entry, below: Vec::new(), due: Vec::new() };
        let mut slots = alloc::vec![Slot::default()];
        let max_depth = machine.fact(Fact::MaxDepth) as usize;
        for index in 0.. {
            self.advance();
            let is_accepted = walk.feed(machine, self.look - SCANNED, max_depth)?;
            for &Due { production, length, changes_values } in &walk.due {
                let operands = Operands::new(&slots, length, self.start, &[]);
                if changes_values {
                    *reductions += 1;
                    reducer(self, Reducer::Reduce(production, &operands))?;
                }
                if length != 1 {
                    let merged = operands.merged();
                    slots.truncate(slots.len() - length);
                    slots.push(merged);
                }
            }
            if is_accepted {
                break;
            }
            slots.push(Slot { start: self.start, end: self.end, token: Some(index), ..Slot::default() });
        }
        Ok(())
    }

    fn recover_in_step(
        &mut self,
        tables: &Tables<'_>,
        entry: u32,
        reducer: impl FnMut(&mut Self, Reducer<'_>) -> Result<(), Stop>,
    ) -> Recovered<(), E> {
        let text = self.input.as_text();
        let values = Generated { cursor: self, reducer, failures: Vec::new() };
        let mut host = InStep { tables, replay: Replay::new(0), values };
        let log = driver::run(Tokens::new(Scanner::new(tables, text), &mut host, true), entry, Goal::ValueInStep);
        host.catch_up(&log);
        let value = host.replay.has_value(&log).then_some(());
        let Generated { cursor, failures, .. } = host.values;
        let errors = all_errors(tables, text, log, failures, &mut |token| cursor.lexing.take_error(token));
        Recovered { value, errors }
    }
}

#[inline(always)]
fn changes_values<H: Shape>(machine: Machine<'_, H>, production: u32) -> bool {
    machine.read(Section::ProductionFlags, production) & RUNS_ACTION != 0
}

/// The LR states alone, one token ahead of the values.
struct Walk {
    state: u32,
    /// The other states, as [`Machine::gotos`] gives them.
    below: Vec<u32>,
    /// The reductions before the last token, but for those that only rename a symbol.
    due: Vec<Due>,
}

struct Due {
    production: u32,
    length: usize,
    changes_values: bool,
}

impl Walk {
    /// Returns whether the input is accepted. It leaves a stack that may nest too deeply for recovery to judge.
    #[inline(always)]
    fn feed<H: Shape>(&mut self, machine: Machine<'_, H>, token: u32, max_depth: usize) -> Result<bool, Stop> {
        let machine = machine.measured();
        let mut state = self.state;
        self.due.clear();
        while token != INVALID && self.below.len() <= max_depth {
            let reduction = match machine.step(state, token) {
                Some(Step::Shift(next)) => {
                    self.below.push(machine.gotos(state));
                    self.state = next;
                    return Ok(false);
                }
                Some(Step::Reduce(reduction)) => reduction,
                Some(Step::Accept) => return Ok(true),
                Some(Step::Error) | None => break,
            };
            let changes_values = reduction.acts && changes_values(machine, reduction.production);
            if changes_values || reduction.length != 1 {
                self.due.push(Due { production: reduction.production, length: reduction.length, changes_values });
                match reduction.length {
                    0 => self.below.push(machine.gotos(state)),
                    length => self.below.truncate(self.below.len() + 1 - length),
                }
            }
            state = machine.target(*self.below.last().ok_or(Stop)?, reduction.column);
        }
        Err(Stop)
    }
}

struct InStep<'a, V> {
    tables: &'a Tables<'a>,
    replay: Replay,
    values: V,
}

impl<'input, 'lexer, S: Input + ?Sized, T, E, P, B, F> Host
    for InStep<'_, Generated<'_, Cursor<'input, S, E, External<'lexer, T, E, P>, B>, F, E>>
where
    F: FnMut(&mut Cursor<'input, S, E, External<'lexer, T, E, P>, B>, Reducer<'_>) -> Result<(), Stop>,
{
    fn lexeme(&mut self, index: usize) -> Lexeme {
        let cursor = &mut *self.values.cursor;
        cursor.lexing.lexeme(index, cursor.input.as_ref().len())
    }

    fn catch_up(&mut self, log: &Log) {
        self.replay.run(self.tables, log, &mut self.values);
    }
}

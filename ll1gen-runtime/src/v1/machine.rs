//! The LR table, as the table engine reads it.
//!
//! Generated code hands over its tables' header as a constant. The place and the width of each section are then
//! known to the optimiser, and reading a number is one instruction.

use super::Tables;
use super::format::{CHUNK, Fact, INVALID, Section};
use super::oracle::{Oracle, Stack};
use super::tables::{Action, Numbers, Read, word};
use core::hint::select_unpredictable;
use core::marker::PhantomData;

const HEADER_ENTRIES: usize = Section::Targets as usize + 2;

pub struct Header {
    entries: [u32; HEADER_ENTRIES],
    /// Of all the bytes.
    length: usize,
}

impl Tables<'_> {
    /// Only for tables of format 2.
    pub const fn header(&self) -> Header {
        let mut entries = [0; HEADER_ENTRIES];
        let mut index = 0;
        while index < HEADER_ENTRIES {
            entries[index] = word(self.bytes, 4 * index);
            index += 1;
        }
        Header { entries, length: self.bytes.len() }
    }
}

/// Stands for one grammar's tables. `()` stands for any.
pub trait Shape {
    const HEADER: Option<&'static Header>;
}

impl Shape for () {
    const HEADER: Option<&'static Header> = None;
}

pub struct Machine<'a, H> {
    tables: Tables<'a>,
    shape: PhantomData<fn() -> H>,
}

impl<H> Clone for Machine<'_, H> {
    #[inline(always)]
    fn clone(&self) -> Self {
        *self
    }
}

impl<H> Copy for Machine<'_, H> {}

/// What a state does on a token.
pub(super) enum Step {
    Shift(u32),
    Reduce(Reduction),
    Accept,
    Error,
}

pub(super) struct Reduction {
    pub production: u32,
    pub length: usize,
    /// What [`Machine::target`] knows its rule by.
    pub column: u32,
    /// Whether it may do something to the values.
    pub acts: bool,
}

impl<'a, H: Shape> Machine<'a, H> {
    #[inline(always)]
    pub fn new(tables: &Tables<'a>) -> Self {
        Machine { tables: *tables, shape: PhantomData }
    }

    /// Shows the optimiser how many bytes there are. Each function that reads much should start with it.
    #[inline(always)]
    pub(super) fn measured(mut self) -> Self {
        if let Some(header) = H::HEADER {
            self.tables.bytes = &self.tables.bytes[..header.length];
        }
        self
    }

    pub(super) fn fact(&self, fact: Fact) -> u32 {
        self.tables.fact(fact)
    }

    #[inline(always)]
    fn section(&self, section: Section) -> Numbers<'a> {
        match H::HEADER {
            Some(header) => Numbers::new(self.tables.bytes, header.entries[section as usize]),
            None => self.tables.section(section),
        }
    }

    const HAS_STEPS: bool = match H::HEADER {
        Some(header) => header.entries[Section::Steps as usize] >> 2 < header.entries[Section::Steps as usize + 1] >> 2,
        None => false,
    };

    /// What [`Machine::target`] knows `state` by.
    #[inline(always)]
    pub(super) fn gotos(&self, state: u32) -> u32 {
        if Self::HAS_STEPS { self.section(Section::Steps).get(4 * state as usize) } else { state }
    }

    #[inline(always)]
    pub(super) fn target(&self, gotos: u32, column: u32) -> u32 {
        if Self::HAS_STEPS {
            self.section(Section::Targets).get(gotos as usize + column as usize)
        } else {
            self.goto_on(gotos, column)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn step(&self, state: u32, token: u32) -> Option<Step> {
        // Most reductions are by default, and need not wait for the cell once the branch is predicted.
        let code = match self.action_cell(state, token)? {
            0 if Self::HAS_STEPS => return self.default_step(state),
            0 => self.read(Section::DefaultActions, state),
            code => code,
        };
        Some(match Action::from_code(code) {
            Action::Shift(state) => Step::Shift(state),
            Action::Accept => Step::Accept,
            Action::Error => Step::Error,
            Action::Reduce(production) => {
                let column = self.read(if Self::HAS_STEPS { Section::Columns } else { Section::Rules }, production);
                Step::Reduce(Reduction { production, length: self.length(production), column, acts: true })
            }
        })
    }

    /// Whether `token` can come next on `stack`. It is mostly shifted or refused after a few reductions, which need
    /// no notes.
    #[inline(always)]
    pub(super) fn allows(self, oracle: &mut Oracle, stack: Stack<impl Fn(usize) -> u32>, token: u32) -> bool {
        const FEW: usize = 16;
        let lr = self.measured();
        // The stack is now `kept` of its own entries, `count` of `pushed`, and `state`.
        let mut kept = stack.length - 1;
        let mut pushed = [0; FEW];
        let mut count = 0;
        let mut state = (stack.state_at)(kept);
        for _ in 0..FEW {
            let reduction = match lr.step(state, token) {
                Some(Step::Reduce(reduction)) if token != INVALID => reduction,
                Some(Step::Shift(_) | Step::Accept) => return true,
                _ => return false,
            };
            pushed[count % FEW] = state;
            count += 1;
            kept -= reduction.length.saturating_sub(count);
            count = count.saturating_sub(reduction.length);
            let below = if count > 0 { pushed[(count - 1) % FEW] } else { (stack.state_at)(kept - 1) };
            state = lr.target(lr.gotos(below), reduction.column);
        }
        oracle.allows(lr, stack, token)
    }

    #[inline(always)]
    fn default_step(&self, state: u32) -> Option<Step> {
        let record = self.section(Section::Steps).record(4 * state as usize, 4)?;
        let Action::Reduce(production) = Action::from_code(record.get(1) | 1) else { return Some(Step::Error) };
        let length = record.get(3) as usize / 2;
        Some(Step::Reduce(Reduction { production, length, column: record.get(2), acts: record.get(3) % 2 == 1 }))
    }

    /// As `cell`, but with no branch on whether the token is within the row.
    #[inline(always)]
    fn action_cell(&self, state: u32, token: u32) -> Option<u32> {
        let row = self.section(Section::Rows).record(6 * state as usize, 3)?;
        let within = (token / CHUNK as u32).wrapping_sub(row.get(1));
        let is_within = within < row.get(2);
        let chunk = self.read(Section::RowChunks, row.get(0) + select_unpredictable(is_within, within, 0));
        let chunk = select_unpredictable(is_within, chunk, 0);
        Some(self.section(Section::Chunks).get(chunk as usize * CHUNK + token as usize % CHUNK))
    }
}

impl<H: Shape> Read for Machine<'_, H> {
    #[inline(always)]
    fn read(&self, section: Section, index: u32) -> u32 {
        self.section(section).get(index as usize)
    }
}

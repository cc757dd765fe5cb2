//! Reads a grammar's tables.

use super::Finisher;
use super::format::{self, CHUNK, Fact, Section};
use core::ops::Range;

/// Everything about a grammar that the runtime needs.
#[derive(Clone, Copy)]
pub struct Tables<'a> {
    /// Laid out as [`format`] says.
    pub bytes: &'a [u8],
    /// The `%finish` functions.
    pub finishers: &'a [Finisher],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Error,
    Accept,
    Shift(u32),
    Reduce(u32),
}

impl Action {
    #[inline(always)]
    pub fn from_code(code: u32) -> Self {
        match code {
            _ if code.is_multiple_of(2) => Action::Shift((code / 2).wrapping_sub(1)),
            format::ERROR => Action::Error,
            format::ACCEPT => Action::Accept,
            _ => Action::Reduce(code / 2 - 2),
        }
    }
}

/// The numbers of one section.
#[derive(Clone, Copy)]
pub(super) struct Numbers<'a> {
    bytes: &'a [u8],
    start: usize,
    log_width: u32,
}

impl<'a> Numbers<'a> {
    /// `entry` is the section's own in the header.
    #[inline(always)]
    pub fn new(bytes: &'a [u8], entry: u32) -> Self {
        Numbers { bytes, start: (entry >> 2) as usize, log_width: entry & 3 }
    }

    /// The `count` numbers from `index` on, which can then be read with no more checks.
    #[inline(always)]
    pub fn record(self, index: usize, count: usize) -> Option<Self> {
        let start = self.start + (index << self.log_width);
        let bytes = self.bytes.get(start..start + (count << self.log_width) + 3)?;
        Some(Numbers { bytes, start: 0, log_width: self.log_width })
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> u32 {
        word(self.bytes, self.start + (index << self.log_width)) & u32::MAX >> (32 - (8 << self.log_width))
    }
}

#[inline(always)]
pub(super) const fn word(bytes: &[u8], at: usize) -> u32 {
    if at + 3 < bytes.len() {
        bytes[at] as u32 | (bytes[at + 1] as u32) << 8 | (bytes[at + 2] as u32) << 16 | (bytes[at + 3] as u32) << 24
    } else {
        0
    }
}

impl<'a> Tables<'a> {
    #[inline(always)]
    pub(super) fn section(&self, section: Section) -> Numbers<'a> {
        Numbers::new(self.bytes, word(self.bytes, 4 * section as usize))
    }

    /// Out of line, since a copy at each use would be most of the runtime's size.
    #[inline(never)]
    pub(super) fn get(&self, section: Section, index: u32) -> u32 {
        self.section(section).get(index as usize)
    }

    #[inline(never)]
    pub(super) fn count(&self, section: Section) -> u32 {
        // The first section starts where the header ends.
        if 4 * (section as u32 + 1) >= word(self.bytes, 0) >> 2 {
            return 0;
        }
        let numbers = self.section(section);
        ((word(self.bytes, 4 * section as usize + 4) >> 2) - numbers.start as u32) >> numbers.log_width
    }

    /// For a section that is empty when the grammar has no use for it.
    #[inline(never)]
    pub(super) fn get_or_zero(&self, section: Section, index: u32) -> u32 {
        if index < self.count(section) { self.get(section, index) } else { 0 }
    }

    pub(super) fn fact(&self, fact: Fact) -> u32 {
        self.get_or_zero(Section::Facts, fact as u32)
    }

    /// The list that entry `index` of `section` points to.
    pub(super) fn list(&self, section: Section, index: u32) -> impl Iterator<Item = u32> + use<'a> {
        self.list_at(self.get_or_zero(section, index))
    }

    pub(super) fn list_at(&self, place: u32) -> impl Iterator<Item = u32> + use<'a> {
        let tables = *self;
        (1..=self.get_or_zero(Section::Lists, place)).map(move |index| tables.get(Section::Lists, place + index))
    }

    pub(super) fn token_is(&self, token: u32, flag: u32) -> bool {
        self.get_or_zero(Section::TokenFlags, token) & flag != 0
    }

    pub(super) fn production_is(&self, production: u32, flag: u32) -> bool {
        self.get_or_zero(Section::ProductionFlags, production) & flag != 0
    }

    #[inline(never)]
    pub(super) fn text(&self, index: u32) -> &'a [u8] {
        let at = |index: u32| self.section(Section::Texts).start + self.get(Section::TextStarts, index) as usize;
        self.bytes.get(at(index)..at(index + 1)).unwrap_or_default()
    }

    pub(super) fn label(&self, token: u32) -> &'a [u8] {
        self.text(2 * token + 1)
    }

    /// The tokens that input can hold, other than the end.
    pub(super) fn real_tokens(&self) -> impl Iterator<Item = u32> + use<> {
        let (all, error): (Range<u32>, u32) = (1..self.fact(Fact::Tokens), self.fact(Fact::ErrorToken));
        all.filter(move |&token| token != error)
    }

    /// The class of a character that is not ASCII.
    pub(super) fn wide_class(&self, character: u32) -> u32 {
        let (mut low, mut high) = (0, self.count(Section::WideStarts));
        while high - low > 1 {
            let middle = (low + high) / 2;
            if self.get(Section::WideStarts, middle) <= character { low = middle } else { high = middle }
        }
        self.get(Section::WideClasses, low)
    }
}

/// Reads numbers from a grammar's sections. The LR table is read the same way through each.
pub(super) trait Read {
    fn read(&self, section: Section, index: u32) -> u32;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn cell(&self, row: u32, column: u32) -> u32 {
        let chunk = (column / CHUNK as u32).wrapping_sub(self.read(Section::Rows, 3 * row + 1));
        if chunk >= self.read(Section::Rows, 3 * row + 2) {
            return 0;
        }
        let chunk = self.read(Section::RowChunks, self.read(Section::Rows, 3 * row) + chunk);
        self.read(Section::Chunks, chunk * CHUNK as u32 + column % CHUNK as u32)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn action(&self, state: u32, token: u32) -> Action {
        Action::from_code(match self.cell(2 * state, token) {
            0 => self.read(Section::DefaultActions, state),
            code => code,
        })
    }

    /// The state after `production` is reduced, with `state` left on top.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn goto(&self, state: u32, production: u32) -> u32 {
        self.goto_on(state, self.read(Section::Rules, production))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn goto_on(&self, state: u32, rule: u32) -> u32 {
        match self.cell(2 * state + 1, rule) {
            0 => self.read(Section::DefaultGotos, rule),
            target => target - 1,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn length(&self, production: u32) -> usize {
        self.read(Section::Lengths, production) as usize
    }

    /// How deeply input nests under a new entry for `state`. `below(n)` is the depth of the nth entry down.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn depth(&self, state: u32, below: impl FnOnce(usize) -> u32) -> u32 {
        let rule = self.read(Section::Depths, state);
        below((rule / 2) as usize) + rule % 2
    }
}

impl Read for Tables<'_> {
    fn read(&self, section: Section, index: u32) -> u32 {
        self.get(section, index)
    }
}

/// Trades size for speed, where the tables drive a whole parse.
#[derive(Clone, Copy)]
pub(super) struct Inlined<'a>(pub Tables<'a>);

impl Read for Inlined<'_> {
    #[inline(always)]
    fn read(&self, section: Section, index: u32) -> u32 {
        self.0.section(section).get(index as usize)
    }
}

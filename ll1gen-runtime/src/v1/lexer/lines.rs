//! `%indent`: tokens from line ends and indentation, by Python's rules.
//!
//! A line end is found in the text that is skipped, so the grammar's own skips need not leave it out.

use super::Lexing;
use super::state::StackId;
use crate::__v1::{ByteClass, run};
use crate::input::mark_length;
use core::ops::Range;

const TAB_STOP: u32 = 8;

struct WhiteSpace;

impl ByteClass for WhiteSpace {
    const RANGES: &'static [(u8, u8)] = &[(b'\t', b'\n'), (b'\x0c', b'\r'), (b' ', b' ')];
    const NEGATED: bool = false;

    fn contains(byte: u8) -> bool {
        byte.is_ascii_whitespace()
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::__v1) struct Lines {
    /// The indentation of each open block.
    levels: StackId,
    /// Blocks that have been closed, and have had no token for that yet.
    owed_dedents: u32,
    pub open_brackets: u32,
    /// Whether the line in hand has had a token.
    pub within_line: bool,
    /// Whether its indentation has been found wrong already.
    forgiven: bool,
}

/// A token that takes no text. The first three are in the order that `%indent` names them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Newline,
    Indent,
    Dedent,
    /// The line is indented less than its block, and more than the block around that.
    BetweenLevels,
    /// How the line compares to its block depends on how wide a tab is.
    MixedTabs,
}

impl Layout {
    /// Its token or its lookahead, given that of the first of the three, and that of text which is no token.
    #[inline]
    pub fn kind(self, newline: u32, invalid: u32) -> u32 {
        if self as u32 <= Layout::Dedent as u32 { newline + self as u32 } else { invalid }
    }
}

/// An indentation, with tabs at their usual width and as one column. The two must agree on every comparison.
#[derive(Clone, Copy)]
struct Width {
    columns: u32,
    characters: u32,
}

impl Width {
    /// Of the line that `at` is in.
    fn of_line(bytes: &[u8], at: usize) -> Width {
        if let Some(spaces) = spaces_after_line_end(&bytes[..at]) {
            return Width { columns: spaces, characters: spaces };
        }
        let mut width = Width { columns: 0, characters: 0 };
        for byte in &bytes[line_start(bytes, at)..at] {
            width.columns = match byte {
                b' ' => width.columns.saturating_add(1),
                b'\t' => (width.columns / TAB_STOP + 1).saturating_mul(TAB_STOP),
                b'\x0c' => 0,
                _ => break,
            };
            width.characters = if *byte == b'\x0c' { 0 } else { width.characters.saturating_add(1) };
        }
        width
    }

    fn packed(self) -> u64 {
        u64::from(self.columns) << 32 | u64::from(self.characters)
    }
}

/// How many spaces `before` ends in, if a line end comes just before them. It reads eight bytes at a time.
#[inline]
fn spaces_after_line_end(mut before: &[u8]) -> Option<u32> {
    let mut spaces = 0u32;
    loop {
        let (earlier, last) = before.split_last_chunk::<8>()?;
        let count = (u64::from_le_bytes(*last) ^ u64::from_le_bytes([b' '; 8])).leading_zeros() / 8;
        spaces = spaces.checked_add(count)?;
        if count < 8 {
            return is_line_end(&last[7 - count as usize]).then_some(spaces);
        }
        before = earlier;
    }
}

pub(in crate::__v1) fn line_start(bytes: &[u8], at: usize) -> usize {
    let before = &bytes[..at];
    before.iter().rposition(is_line_end).map_or(mark_length(before), |end| end + 1)
}

#[inline]
fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

impl Lexing {
    #[inline]
    pub fn open_bracket(&mut self) {
        self.lines.open_brackets = self.lines.open_brackets.saturating_add(1);
    }

    #[inline]
    pub fn close_bracket(&mut self) {
        self.lines.open_brackets = self.lines.open_brackets.saturating_sub(1);
    }

    /// Whether the line in hand has had a token, so that no layout can come before the next one on it.
    #[inline(always)]
    pub fn is_within_line(&self) -> bool {
        self.lines.within_line
    }

    /// Where to scan from: before a line's first token, that is past any white space.
    #[inline]
    pub fn past_indentation(&self, bytes: &[u8], at: usize) -> usize {
        if self.lines.within_line { at } else { run::<WhiteSpace>(bytes, at) }
    }

    /// The line end, in the skipped text at `start..end`, that is a token.
    #[inline]
    pub fn newline_in(&mut self, bytes: &[u8], start: usize, end: usize) -> Option<Range<usize>> {
        if !self.lines.within_line || self.lines.open_brackets > 0 {
            return None;
        }
        let at = start + line_end_in(&bytes[start..end])?;
        self.lines.within_line = false;
        Some(at..at + if bytes[at..].starts_with(b"\r\n") { 2 } else { 1 })
    }

    /// What must come before the token that starts at `start`, which may be the end of the input.
    #[inline]
    pub fn layout_before(&mut self, bytes: &[u8], start: usize) -> Option<Layout> {
        if self.lines.within_line && start < bytes.len() { None } else { self.line_layout(bytes, start) }
    }

    fn line_layout(&mut self, bytes: &[u8], start: usize) -> Option<Layout> {
        let is_end = start == bytes.len();
        if self.lines.open_brackets > 0 {
            return None;
        }
        if core::mem::take(&mut self.lines.within_line) {
            return Some(Layout::Newline);
        }
        if self.lines.owed_dedents == 0 {
            let width = if is_end { Width { columns: 0, characters: 0 } } else { Width::of_line(bytes, start) };
            if let Some(layout) = self.move_to(width) {
                return Some(layout);
            }
        }
        if self.lines.owed_dedents > 0 {
            self.lines.owed_dedents -= 1;
            return Some(Layout::Dedent);
        }
        self.lines.within_line = !is_end;
        self.lines.forgiven = false;
        None
    }

    fn level(&self, levels: StackId) -> Width {
        let packed = self.stacks.top(levels);
        Width { columns: (packed >> 32) as u32, characters: packed as u32 }
    }

    /// Opens or closes blocks for a line of this width. After a fault, the line is taken as well as it can be.
    fn move_to(&mut self, width: Width) -> Option<Layout> {
        while width.columns < self.level(self.lines.levels).columns {
            let outer = self.stacks.pop(self.lines.levels);
            if width.columns > self.level(outer).columns {
                self.lines.levels = self.stacks.push(outer, width.packed());
                return Some(Layout::BetweenLevels);
            }
            self.lines.levels = outer;
            self.lines.owed_dedents += 1;
        }
        let level = self.level(self.lines.levels);
        let is_consistent = width.columns.cmp(&level.columns) == width.characters.cmp(&level.characters);
        if !is_consistent && !core::mem::replace(&mut self.lines.forgiven, true) {
            return Some(Layout::MixedTabs);
        }
        (width.columns > level.columns).then(|| {
            self.lines.levels = self.stacks.push(self.lines.levels, width.packed());
            Layout::Indent
        })
    }

    /// Goes on as if the text had been changed so as to give `layout` here.
    pub(super) fn assume(&mut self, layout: u32) {
        const NEWLINE: u32 = Layout::Newline as u32;
        const INDENT: u32 = Layout::Indent as u32;
        let (levels, level) = (self.lines.levels, self.level(self.lines.levels));
        self.lines.levels = match layout {
            NEWLINE => levels,
            INDENT => {
                let deeper =
                    Width { columns: level.columns.saturating_add(1), characters: level.characters.saturating_add(1) };
                self.stacks.push(levels, deeper.packed())
            }
            _ => self.stacks.pop(levels),
        };
        self.lines.within_line = layout != NEWLINE;
    }
}

/// A line end counts if it has only white space before it, or only white space after it and no backslash just
/// before it. So one inside a block comment does not, and neither does one that continues a line.
#[inline]
fn line_end_in(skipped: &[u8]) -> Option<usize> {
    let first = skipped.iter().position(|byte| is_line_end(byte) || !byte.is_ascii_whitespace())?;
    if is_line_end(&skipped[first]) {
        return Some(first);
    }
    let mut trailing = skipped.trim_ascii_end().len();
    if skipped[trailing - 1] == b'\\' {
        trailing += if skipped[trailing..].starts_with(b"\r\n") { 2 } else { 1 };
    }
    Some(trailing + skipped.get(trailing..)?.iter().position(is_line_end)?)
}

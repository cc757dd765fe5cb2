//! What only parsers of format 1 call.

use super::diagnose::{Extras, Reader};
use super::format::{SCANNED, SKIP, Section};
use super::lexer::{Match, Scanner};
use super::{Cursor, Lexing, Operands, Stop, Tables, Text, run_lr};
use crate::Input;
use alloc::boxed::Box;

/// A second parse, which catches up when a soft keyword is met.
pub(super) struct Shadow(Reader<true>, Extras);

/// Those that return a pair give a lookahead and its end.
impl Lexing {
    #[inline]
    pub fn from_entry(entry: u32) -> Self {
        let mut lexing = Lexing::default();
        lexing.entry = entry;
        lexing
    }

    pub fn scan(&mut self, tables: &Tables<'_>, text: Text<'_>, start: usize) -> (u32, usize) {
        let (look, _, end) = self.next_by_table(tables, text, start, &mut |_| true);
        (look, end)
    }

    /// Finishes the match of `rule` at `start..end`, and changes the mode.
    pub fn effects(
        &mut self,
        tables: &Tables<'_>,
        text: Text<'_>,
        rule: u32,
        start: usize,
        end: usize,
    ) -> (u32, usize) {
        let mut found = Match { rule, end, stop: end, ..Match::empty(tables.get(Section::Kinds, rule), start) };
        Scanner::new(tables, text).apply_effects(self, &mut found);
        (SCANNED + found.kind, found.end)
    }

    /// The lookahead for one at `start` that may be a soft keyword.
    pub fn soften(&mut self, tables: &Tables<'_>, text: Text<'_>, look: u32, start: usize) -> u32 {
        let name = tables.get_or_zero(Section::SoftKeywords, look - SCANNED);
        if name == 0 {
            return look;
        }
        let scanner = Scanner::new(tables, text);
        let fresh = || Box::new(Shadow(Reader::new(self.entry, scanner.beginning::<true>()), Extras::default()));
        let Shadow(reader, extras) = &mut **self.shadow.get_or_insert_with(fresh);
        // An error before this point has already stopped the parse.
        reader.read_to(&scanner, extras, start);
        if reader.with_place(tables, |place| place.accepts(look - SCANNED)) { look } else { SCANNED + name }
    }
}

/// Parses from the cursor's lookahead, which must always be scanned. `advance` moves past it.
pub fn run_tables<'input, S: Input + ?Sized, E, X, B>(
    tables: &Tables<'_>,
    entry: u32,
    cursor: &mut Cursor<'input, S, E, X, B>,
    mut advance: impl FnMut(&mut Cursor<'input, S, E, X, B>),
    reduce: impl FnMut(&mut Cursor<'input, S, E, X, B>, u32, &Operands<'_>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let mut has_begun = false;
    let advance = |cursor: &mut Cursor<'input, S, E, X, B>, _: super::Allowed<'_>| {
        if core::mem::replace(&mut has_begun, true) {
            advance(cursor);
        }
    };
    run_lr::<false, S, E, X, B>(tables, entry, cursor, advance, reduce)
}

/// Moves a cursor to the first token at or after `cursor.end`, with no generated code.
pub fn advance_by_table<S: Input + ?Sized, E, B>(tables: &Tables<'_>, cursor: &mut Cursor<'_, S, E, Lexing, B>) {
    let text = cursor.input.as_text();
    loop {
        cursor.start = cursor.end;
        (cursor.look, cursor.end) = cursor.lexing.scan(tables, text, cursor.start);
        if cursor.look != SCANNED + SKIP {
            return cursor.look = cursor.lexing.soften(tables, text, cursor.look, cursor.start);
        }
    }
}

pub struct Keyword {
    /// What [`Keywords::head`] gives for the text.
    pub head: u64,
    pub text: &'static [u8],
    pub any_case: bool,
    pub look: u32,
}

pub struct Keywords {
    pub multiplier: u64,
    /// A power of two of them, at least one empty. Each is 0 or one more than an index; a keyword
    /// whose slot is taken has the next free one.
    pub slots: &'static [u16],
    pub keywords: &'static [Keyword],
}

impl Keywords {
    /// The first eight bytes of a word, or all that it has.
    #[inline(always)]
    pub fn head(bytes: &[u8], start: usize, end: usize) -> u64 {
        match bytes.get(start..).and_then(<[u8]>::first_chunk) {
            Some(&eight) => u64::from_le_bytes(eight) & u64::MAX >> (64 - 8 * (end - start).clamp(1, 8)),
            None => bytes[start..end].iter().rev().fold(0, |head, &byte| head << 8 | u64::from(byte)),
        }
    }

    /// The same for any letter case.
    #[inline(always)]
    pub fn slot(head: u64, multiplier: u64, slots: usize) -> usize {
        ((head | 0x2020_2020_2020_2020).wrapping_mul(multiplier) >> (64 - slots.trailing_zeros())) as usize
    }

    /// The lookahead for the keyword at `start..end`, or else `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look(&self, bytes: &[u8], start: usize, end: usize, name: u32) -> u32 {
        let head = Keywords::head(bytes, start, end);
        let mut slot = Keywords::slot(head, self.multiplier, self.slots.len());
        while let Some(keyword) = self.keywords.get(usize::from(self.slots[slot]).wrapping_sub(1)) {
            if keyword.text.len() == end - start {
                let same = keyword.head == head && (end - start <= 8 || *keyword.text == bytes[start..end]);
                if same || keyword.any_case && keyword.text.eq_ignore_ascii_case(&bytes[start..end]) {
                    return keyword.look;
                }
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        name
    }
}

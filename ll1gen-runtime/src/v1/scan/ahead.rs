//! The short way to the commonest tokens: those of one byte, and those that are one run, such as names.
//!
//! A scanner's jump on the first byte is hard to predict. Here that byte is looked up, so all punctuation takes one
//! path. The bytes ahead are an array, so nothing checks for the end of the input.

use super::{ByteClass, first_outside};
use crate::__v1::keywords::Word;

/// The most blanks that are passed, and the most bytes of a run that are looked at.
const REACH: usize = 32;

/// A token's first byte, and those after it.
const AHEAD: usize = REACH + 1;

type Ranges = &'static [(u8, u8)];

/// What each byte starts: nothing that is known here, a token by its lookahead, or a [`FirstBytes::run`].
pub struct FirstBytes {
    by_byte: [First; 256],
    last_blank: u8,
}

#[derive(Clone, Copy)]
struct First {
    starts: u32,
    /// A bit for the set of bytes that could take that token further. Sets can share a bit.
    wants: u16,
    /// The bits of the sets that this byte is in.
    gives: u16,
}

impl FirstBytes {
    /// What a blank starts.
    pub const BLANK: u32 = 1;
    const LEAST_TOKEN: u32 = crate::__v1::format::SCANNED;

    /// What the first byte of a run starts. There can be a few kinds, counted from 1.
    pub const fn run(kind: u32) -> u32 {
        Self::BLANK + kind
    }

    /// Each row has what is started, the bytes that start it, and the bytes that could take it further.
    pub const fn new(rows: &[(u32, Ranges, Ranges)]) -> Self {
        let mut table = [First { starts: 0, wants: 0, gives: 0 }; 256];
        let mut last_blank = 0;
        let mut sets = 0;
        let mut row = 0;
        while row < rows.len() {
            let (starts, firsts, further) = rows[row];
            if let (Self::BLANK, [.., (_, last)]) = (starts, firsts) {
                last_blank = *last;
            }
            let bit = if further.is_empty() { 0 } else { 1 << (sets % u16::BITS) };
            sets += !further.is_empty() as u32;
            Self::mark(&mut table, firsts, First { starts, wants: bit, gives: 0 });
            Self::mark(&mut table, further, First { starts: 0, wants: 0, gives: bit });
            row += 1;
        }
        FirstBytes { by_byte: table, last_blank }
    }

    const fn mark(table: &mut [First; 256], mut ranges: Ranges, with: First) {
        while let [(low, high), rest @ ..] = ranges {
            let mut byte = *low as usize;
            while byte <= *high as usize {
                table[byte].starts |= with.starts;
                table[byte].wants |= with.wants;
                table[byte].gives |= with.gives;
                byte += 1;
            }
            ranges = rest;
        }
    }

    #[inline(always)]
    fn of(&self, byte: u8) -> First {
        self.by_byte[usize::from(byte)]
    }
}

#[inline(always)]
fn window<const N: usize>(bytes: &[u8], start: usize) -> Option<&[u8; N]> {
    // No offset has its top bit set. Saying so leaves one comparison.
    let start = start & isize::MAX as usize;
    bytes.get(start..start + N)?.first_chunk()
}

/// The input from the start of a token on, unless its end is near.
#[derive(Clone, Copy)]
pub struct Ahead<'a> {
    pub start: usize,
    bytes: &'a [u8; AHEAD],
}

impl<'a> Ahead<'a> {
    #[inline(always)]
    pub fn at(bytes: &'a [u8], start: usize) -> Option<Self> {
        Some(Ahead { start, bytes: window(bytes, start)? })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn past<Blank: ByteClass>(bytes: &'a [u8], start: usize, table: &FirstBytes) -> Option<Self> {
        let window: &[u8; REACH + AHEAD] = window(bytes, start)?;
        // The comparison mostly settles it, and is quicker than the table.
        let is_blank = |at: usize| window[at] <= table.last_blank && table.of(window[at]).starts == FirstBytes::BLANK;
        // A test that the processor predicts is quicker than waiting for the kernel's answer.
        let blanks = match () {
            _ if !is_blank(0) => 0,
            _ if !is_blank(1) => 1,
            _ => first_outside::<Blank, REACH>(window.first_chunk()?)?,
        };
        Some(Ahead { start: start + blanks, bytes: window.get(blanks..)?.first_chunk()? })
    }

    /// The lookahead for a token of one byte, if there is one here.
    #[inline(always)]
    pub fn single(self, table: &FirstBytes) -> Option<u32> {
        let look = table.of(self.bytes[0]).starts;
        if look >= FirstBytes::LEAST_TOKEN && self.ends_before(table, self.bytes[1]) { Some(look) } else { None }
    }

    /// Where the token ends, if it is a short run of this `kind` and nothing can take it further.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn run<C: ByteClass>(self, table: &FirstBytes, kind: u32) -> Option<usize> {
        const HALF: usize = REACH / 2;
        if table.of(self.bytes[0]).starts != FirstBytes::run(kind) {
            return None;
        }
        let length = match first_outside::<C, HALF>(self.bytes[1..].first_chunk()?) {
            Some(length) => 1 + length,
            None => 1 + HALF + first_outside::<C, HALF>(self.bytes.last_chunk()?)?,
        };
        self.ends_before(table, *self.bytes.get(length)?).then_some(self.start + length)
    }

    #[inline(always)]
    fn ends_before(self, table: &FirstBytes, byte: u8) -> bool {
        table.of(self.bytes[0]).wants & table.of(byte).gives == 0
    }

    /// The text of a run, to look up as a keyword.
    #[inline(always)]
    pub fn word(self, end: usize) -> Word<'a> {
        Word::at(self.bytes, 0, end - self.start)
    }
}

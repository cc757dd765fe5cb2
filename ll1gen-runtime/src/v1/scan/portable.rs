//! The kernel for any target: eight bytes in an integer, with each answer in a byte's top bit.

const ONES: u64 = 0x0101_0101_0101_0101;
const TOPS: u64 = 0x80 * ONES;

pub(super) const BLOCK: usize = 8;
pub(super) const BITS_PER_BYTE: usize = 8;
pub(super) const ALL: u64 = TOPS;

#[inline(always)]
pub(super) fn in_ranges(block: &[u8; BLOCK], ranges: &[(u8, u8)], letters: bool) -> u64 {
    let word = u64::from_le_bytes(*block);
    let within = |word, low: u8, high: u8| at_least(word, u64::from(low)) & !at_least(word, u64::from(high) + 1);
    let mut hits = if letters { within(word | (0x20 * ONES), b'a', b'z') } else { 0 };
    for &(low, high) in ranges {
        hits |= within(word, low, high);
    }
    hits & TOPS
}

/// Setting each top bit first keeps a borrow from crossing into the next byte.
#[inline(always)]
fn at_least(word: u64, bound: u64) -> u64 {
    match bound {
        0..=0x80 => word | ((word | TOPS) - bound * ONES),
        _ => word & ((word | TOPS) - (bound - 0x80) * ONES),
    }
}

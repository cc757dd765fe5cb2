//! The kernel for any target: eight bytes in an integer, with each answer in a byte's top bit.

const ONES: u64 = 0x0101_0101_0101_0101;
const TOPS: u64 = 0x80 * ONES;

pub(super) const BLOCK: usize = 8;

#[inline(always)]
pub(super) fn first_outside(block: &[u8; BLOCK], skip: usize, ranges: &[(u8, u8)], negated: bool) -> Option<usize> {
    let word = u64::from_le_bytes(*block);
    let mut in_ranges = 0;
    for &(low, high) in ranges {
        in_ranges |= at_least(word, u64::from(low)) & !at_least(word, u64::from(high) + 1);
    }
    let outside = (TOPS & if negated { in_ranges } else { !in_ranges }).unbounded_shr(8 * skip as u32);
    if outside == 0 { None } else { Some(outside.trailing_zeros() as usize / 8) }
}

/// Setting each top bit first keeps a borrow from crossing into the next byte.
#[inline(always)]
fn at_least(word: u64, bound: u64) -> u64 {
    match bound {
        0..=0x80 => word | ((word | TOPS) - bound * ONES),
        _ => word & ((word | TOPS) - (bound - 0x80) * ONES),
    }
}

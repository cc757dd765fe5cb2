//! The x86-64 kernel, and the only unsafe code in the crate.

#![allow(unsafe_code)]

use core::arch::x86_64::{
    _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8, _mm_setzero_si128,
    _mm_sub_epi8,
};

pub(super) const BLOCK: usize = 16;

#[inline(always)]
pub(super) fn first_outside(block: &[u8; BLOCK], skip: usize, ranges: &[(u8, u8)], negated: bool) -> Option<usize> {
    // SAFETY: this module is compiled only where SSE2 is enabled. The one access to memory reads the
    // sixteen bytes of `block`, and needs no alignment.
    let in_ranges = unsafe {
        let bytes = _mm_loadu_si128(block.as_ptr().cast());
        let mut hits = _mm_setzero_si128();
        for &(low, high) in ranges {
            let hit = if low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
            } else {
                let offset = _mm_sub_epi8(bytes, _mm_set1_epi8(low as i8));
                _mm_cmpeq_epi8(_mm_min_epu8(offset, _mm_set1_epi8((high - low) as i8)), offset)
            };
            hits = _mm_or_si128(hits, hit);
        }
        _mm_movemask_epi8(hits) as u32
    };
    let outside = if negated { in_ranges } else { in_ranges ^ 0xffff } >> skip;
    if outside == 0 { None } else { Some(outside.trailing_zeros() as usize) }
}

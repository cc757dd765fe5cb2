//! The x86-64 kernel.

#![allow(unsafe_code)]

use core::arch::x86_64::{
    _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8,
    _mm_setzero_si128,
};

pub(super) const BLOCK: usize = 16;
pub(super) const BITS_PER_BYTE: usize = 1;
pub(super) const ALL: u64 = 0xffff;

#[inline(always)]
pub(super) fn in_ranges(block: &[u8; BLOCK], ranges: &[(u8, u8)], letters: bool) -> u64 {
    // SAFETY: this module is compiled only where SSE2 is enabled. The one access to memory reads the
    // sixteen bytes of `block`, and needs no alignment.
    unsafe {
        let bytes = _mm_loadu_si128(block.as_ptr().cast());
        let within = |bytes, low: u8, high: u8| match high - low {
            0 => _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8)),
            0xff => _mm_set1_epi8(-1),
            // Comparisons are signed, so the range is moved to end at the greatest signed byte.
            width => {
                let moved = _mm_add_epi8(bytes, _mm_set1_epi8(0x7f_u8.wrapping_sub(high) as i8));
                _mm_cmpgt_epi8(moved, _mm_set1_epi8(0x7e_u8.wrapping_sub(width) as i8))
            }
        };
        let lower_case = _mm_or_si128(bytes, _mm_set1_epi8(0x20));
        let mut hits = if letters { within(lower_case, b'a', b'z') } else { _mm_setzero_si128() };
        for &(low, high) in ranges {
            hits = _mm_or_si128(hits, within(bytes, low, high));
        }
        u64::from(_mm_movemask_epi8(hits) as u16)
    }
}

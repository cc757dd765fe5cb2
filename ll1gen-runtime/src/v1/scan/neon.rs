//! The AArch64 kernel.

#![allow(unsafe_code)]

use core::arch::aarch64::{
    vceqq_u8, vcleq_u8, vdupq_n_u8, vget_lane_u64, vld1q_u8, vorrq_u8, vreinterpret_u64_u8, vreinterpretq_u16_u8,
    vshrn_n_u16, vsubq_u8,
};

pub(super) const BLOCK: usize = 16;
pub(super) const BITS_PER_BYTE: usize = 4;
pub(super) const ALL: u64 = u64::MAX;

#[inline(always)]
pub(super) fn in_ranges(block: &[u8; BLOCK], ranges: &[(u8, u8)], letters: bool) -> u64 {
    // SAFETY: this module is compiled only where NEON is enabled. The one access to memory reads the
    // sixteen bytes of `block`, and needs no alignment.
    unsafe {
        let bytes = vld1q_u8(block.as_ptr());
        let within = |bytes, low: u8, high: u8| match high - low {
            0 => vceqq_u8(bytes, vdupq_n_u8(low)),
            width => vcleq_u8(vsubq_u8(bytes, vdupq_n_u8(low)), vdupq_n_u8(width)),
        };
        let lower_case = vorrq_u8(bytes, vdupq_n_u8(0x20));
        let mut hits = if letters { within(lower_case, b'a', b'z') } else { vdupq_n_u8(0) };
        for &(low, high) in ranges {
            hits = vorrq_u8(hits, within(bytes, low, high));
        }
        // NEON cannot gather a bit from each byte. The middle of each pair of bytes has four from both.
        let halves = vshrn_n_u16::<4>(vreinterpretq_u16_u8(hits));
        vget_lane_u64::<0>(vreinterpret_u64_u8(halves))
    }
}

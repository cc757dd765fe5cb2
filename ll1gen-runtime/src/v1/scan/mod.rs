//! Finds where a run of bytes from one class ends, a block at a time.
//!
//! A kernel says which bytes of a block lie in some ranges, as a mask with `BITS_PER_BYTE` bits for each, which is
//! `ALL` if all do. x86-64 and AArch64 look at sixteen bytes in a vector. Other targets, and builds with
//! `--cfg ll1gen_portable`, look at eight in an integer. The two vector kernels are the crate's only unsafe code.

mod ahead;
#[cfg(test)]
mod tests;
mod wide;

#[cfg(all(not(ll1gen_portable), target_arch = "x86_64", target_feature = "sse2"))]
#[path = "sse2.rs"]
mod kernel;
#[cfg(all(not(ll1gen_portable), target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "neon.rs"]
mod kernel;
#[cfg(any(
    ll1gen_portable,
    not(any(
        all(target_arch = "x86_64", target_feature = "sse2"),
        all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
    ))
))]
#[path = "portable.rs"]
mod kernel;

pub use ahead::{Ahead, FirstBytes};
pub use wide::{WideClasses, character_width};

use kernel::{BITS_PER_BYTE, BLOCK};

/// A set of bytes, known when the parser is compiled.
pub trait ByteClass {
    /// Inclusive ranges.
    const RANGES: &'static [(u8, u8)];
    /// Whether the class is what lies outside the ranges.
    const NEGATED: bool;
    /// Whether the ASCII letters count as one more range. Both cases take one test.
    const LETTERS: bool = false;

    fn contains(byte: u8) -> bool;
}

/// With more ranges than this, testing a block costs more than it saves.
const MOST_RANGES: usize = 12;

/// A run that outlasts its first block goes on in steps of this many bytes. Most lines of text take one step, so
/// the processor can predict the loop.
const STRIDE: usize = 64;

/// The mask of the bytes that are not in the class.
#[inline(always)]
fn outside<C: ByteClass>(block: &[u8; BLOCK]) -> u64 {
    let in_ranges = kernel::in_ranges(block, C::RANGES, C::LETTERS);
    if C::NEGATED { in_ranges } else { in_ranges ^ kernel::ALL }
}

#[inline(always)]
fn first_in(mask: u64) -> Option<usize> {
    if mask == 0 { None } else { Some(mask.trailing_zeros() as usize / BITS_PER_BYTE) }
}

/// Where the first byte outside the class is, with one branch for as many blocks as fit in a mask.
#[cfg_attr(not(debug_assertions), inline(always))]
fn first_outside<C: ByteClass, const N: usize>(bytes: &[u8; N]) -> Option<usize> {
    const IN_A_MASK: usize = 64 / BITS_PER_BYTE;
    if C::RANGES.len() > MOST_RANGES {
        return bytes.iter().position(|&byte| !C::contains(byte));
    }
    let mut mask = 0;
    let mut at = 0;
    while let Some(block) = bytes[at..].first_chunk() {
        mask |= outside::<C>(block) << (at % IN_A_MASK * BITS_PER_BYTE);
        if (at + BLOCK == N || (at + BLOCK).is_multiple_of(IN_A_MASK)) && mask != 0 {
            return Some(at - at % IN_A_MASK + first_in(mask)?);
        }
        at += BLOCK;
    }
    None
}

/// The first position from `at` on whose byte is not in the class, or the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run<C: ByteClass>(bytes: &[u8], at: usize) -> usize {
    // Most runs end in their first block, and only that much is copied to each place of use.
    match in_block::<C>(bytes, at) {
        Some(end) => end,
        None => long_run::<C>(bytes, at),
    }
}

/// The end of the run, if one block shows it. Near the end of the input, the block starts before `at`.
#[inline(always)]
fn in_block<C: ByteClass>(bytes: &[u8], at: usize) -> Option<usize> {
    let last = bytes.len().checked_sub(BLOCK).filter(|_| C::RANGES.len() <= MOST_RANGES)?;
    if at < last {
        return Some(at + first_in(outside::<C>(bytes[at..].first_chunk()?))?);
    }
    let mask = outside::<C>(bytes.last_chunk()?).unbounded_shr(((at - last) * BITS_PER_BYTE) as u32);
    Some(first_in(mask).map_or(bytes.len(), |length| at + length))
}

#[inline(never)]
fn long_run<C: ByteClass>(bytes: &[u8], mut at: usize) -> usize {
    if C::RANGES.len() <= MOST_RANGES && bytes.len() >= BLOCK {
        at += BLOCK;
        // What is all but a few bytes is text, whose runs are long.
        while let Some(stride) = bytes.get(at..).and_then(<[u8]>::first_chunk).filter(|_| C::NEGATED) {
            match first_outside::<C, STRIDE>(stride) {
                Some(length) => return at + length,
                None => at += STRIDE,
            }
        }
        loop {
            match in_block::<C>(bytes, at) {
                Some(end) => return end,
                None => at += BLOCK,
            }
        }
    }
    while at < bytes.len() && C::contains(bytes[at]) {
        at += 1;
    }
    at
}

/// Whether `text` stands at `at`.
#[inline]
pub fn has_at<const N: usize>(bytes: &[u8], at: usize, text: &[u8; N]) -> bool {
    bytes.get(at..).and_then(<[u8]>::first_chunk) == Some(text)
}

/// The first position from `at` on where `one` or `other` may start. Neither is empty.
///
/// It tests their first two bytes, since the first alone is often common, like the `*` in a comment.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn find_either(bytes: &[u8], mut at: usize, one: &[u8], other: &[u8]) -> Option<usize> {
    while let Some(window) = bytes.get(at..)?.first_chunk::<{ BLOCK + 1 }>() {
        if let Some(length) = first_in(starts_of(window, one) | starts_of(window, other)) {
            return Some(at + length);
        }
        at += BLOCK;
    }
    Some(at + bytes[at..].iter().position(|&byte| byte == one[0] || byte == other[0])?)
}

#[inline(always)]
fn starts_of(window: &[u8; BLOCK + 1], text: &[u8]) -> u64 {
    let places = |block: Option<&[u8; BLOCK]>, byte: Option<&u8>| match (block, byte) {
        (Some(block), Some(&byte)) => kernel::in_ranges(block, &[(byte, byte)], false),
        _ => kernel::ALL,
    };
    places(window.first_chunk(), text.first()) & places(window.last_chunk(), text.get(1))
}

//! Kernels that find where a run of bytes from one class ends.
//!
//! x86-64 looks at sixteen bytes at a time. Other targets, and builds with `--cfg ll1gen_portable`,
//! look at eight in an integer. Each kernel says how far into a block, after `skip` bytes of it, the first
//! byte outside the class lies.

#[cfg(any(test, ll1gen_portable, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
mod portable;
#[cfg(all(not(ll1gen_portable), target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;

#[cfg(any(ll1gen_portable, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
use portable as kernel;
#[cfg(all(not(ll1gen_portable), target_arch = "x86_64", target_feature = "sse2"))]
use sse2 as kernel;

/// A set of bytes, known when the parser is compiled.
pub trait ByteClass {
    /// Inclusive ranges.
    const RANGES: &'static [(u8, u8)];
    /// Whether the class is what lies outside the ranges.
    const NEGATED: bool;

    fn contains(byte: u8) -> bool;
}

/// With more ranges than this, testing a block costs more than it saves.
const MOST_RANGES: usize = 6;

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
    let last = bytes.len().checked_sub(kernel::BLOCK).filter(|_| C::RANGES.len() <= MOST_RANGES)?;
    if at < last {
        return Some(at + kernel::first_outside(bytes[at..].first_chunk()?, 0, C::RANGES, C::NEGATED)?);
    }
    let length = kernel::first_outside(bytes.last_chunk()?, at - last, C::RANGES, C::NEGATED);
    Some(length.map_or(bytes.len(), |length| at + length))
}

#[inline(never)]
fn long_run<C: ByteClass>(bytes: &[u8], mut at: usize) -> usize {
    if C::RANGES.len() <= MOST_RANGES && bytes.len() >= kernel::BLOCK {
        loop {
            at += kernel::BLOCK;
            if let Some(end) = in_block::<C>(bytes, at) {
                return end;
            }
        }
    }
    while at < bytes.len() && C::contains(bytes[at]) {
        at += 1;
    }
    at
}

/// The first position from `at` on that holds one of two bytes.
#[inline]
pub(super) fn find_either(bytes: &[u8], mut at: usize, first: u8, second: u8) -> Option<usize> {
    while let Some(block) = bytes.get(at..)?.first_chunk() {
        if let Some(length) = kernel::first_outside(block, 0, &[(first, first), (second, second)], true) {
            return Some(at + length);
        }
        at += kernel::BLOCK;
    }
    Some(at + bytes[at..].iter().position(|&byte| byte == first || byte == second)?)
}

/// How many bytes the UTF-8 character that starts with `first` has.
#[inline]
pub fn character_width(first: u8) -> usize {
    first.leading_ones().max(1) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    fn by_bytes(block: &[u8], ranges: &[(u8, u8)], negated: bool) -> Option<usize> {
        block.iter().position(|byte| ranges.iter().any(|(low, high)| (low..=high).contains(&byte)) == negated)
    }

    #[test]
    fn kernels_agree_with_a_plain_loop() {
        let mut seed = 1u64;
        let mut random = move || {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            let edges = [0, 1, 0x7e, 0x7f, 0x80, 0x81, 0xfe, 0xff];
            if seed >> 62 == 0 { edges[(seed >> 32) as usize % 8] } else { (seed >> 40) as u8 }
        };
        for round in 0..30_000 {
            let ranges: alloc::vec::Vec<(u8, u8)> = (0..round % 5)
                .map(|_| (random(), random()))
                .map(|(a, b)| if round % 3 == 0 { (a, a) } else { (a.min(b), a.max(b)) })
                .collect();
            let negated = round % 2 == 0;
            // Mostly members, so that the first outsider falls anywhere in the block.
            let mut byte =
                |_| (0..8).map(|_| random()).find(|&byte| by_bytes(&[byte], &ranges, negated).is_none()).unwrap_or(0);
            let (native, word) = (core::array::from_fn(&mut byte), core::array::from_fn(&mut byte));
            let skip = round % 9;
            assert_eq!(
                kernel::first_outside(&native, skip, &ranges, negated),
                by_bytes(&native[skip..], &ranges, negated)
            );
            assert_eq!(
                portable::first_outside(&word, skip, &ranges, negated),
                by_bytes(&word[skip..], &ranges, negated)
            );
        }
    }

    #[test]
    fn a_run_ends_at_every_offset() {
        struct Digits;
        impl ByteClass for Digits {
            const RANGES: &'static [(u8, u8)] = &[(b'0', b'9')];
            const NEGATED: bool = false;
            fn contains(byte: u8) -> bool {
                byte.is_ascii_digit()
            }
        }
        for length in 0..50 {
            for end in 0..=length {
                let bytes: alloc::vec::Vec<u8> = (0..length).map(|at| if at == end { b'x' } else { b'7' }).collect();
                (0..=end).for_each(|start| assert_eq!(run::<Digits>(&bytes, start), end));
            }
        }
    }
}

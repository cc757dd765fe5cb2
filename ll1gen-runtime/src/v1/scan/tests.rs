//! The kernel in use, and what is built on it, beside plain loops.

use super::*;
use alloc::vec::Vec;

/// Random bytes, a quarter of them from the edges of the signed and unsigned ranges.
fn random_bytes() -> impl FnMut() -> u8 {
    let mut seed = 1u64;
    move || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let edges = [0, 1, 0x7e, 0x7f, 0x80, 0x81, 0xfe, 0xff];
        if seed >> 62 == 0 { edges[(seed >> 32) as usize % 8] } else { (seed >> 40) as u8 }
    }
}

#[test]
fn the_target_gets_its_own_kernel() {
    let expected = match () {
        _ if cfg!(ll1gen_portable) => 8,
        _ if cfg!(target_arch = "x86_64") => 1,
        _ if cfg!(target_arch = "aarch64") => 4,
        _ => 8,
    };
    assert_eq!(BITS_PER_BYTE, expected);
}

#[test]
fn the_kernel_agrees_with_a_plain_loop() {
    let mut random = random_bytes();
    let first_byte_bits = kernel::ALL & ((1 << BITS_PER_BYTE) - 1);
    for round in 0..30_000 {
        let pairs = (0..round % 5).map(|_| (random(), random()));
        let ranges: Vec<(u8, u8)> =
            pairs.map(|(a, b)| if round % 3 == 0 { (a, a) } else { (a.min(b), a.max(b)) }).collect();
        let block: [u8; BLOCK] = core::array::from_fn(|_| random());
        let letters = round % 7 == 0;
        let in_ranges = |byte: u8| ranges.iter().any(|&(low, high)| (low..=high).contains(&byte));
        let members = (0..BLOCK).filter(|&at| in_ranges(block[at]) || letters && block[at].is_ascii_alphabetic());
        let expected: u64 = members.map(|at| first_byte_bits << (at * BITS_PER_BYTE)).sum();
        assert_eq!(kernel::in_ranges(&block, &ranges, letters), expected, "{block:?} in {ranges:?}");
    }
}

struct Digits;

impl ByteClass for Digits {
    const RANGES: &'static [(u8, u8)] = &[(b'0', b'9')];
    const NEGATED: bool = false;

    fn contains(byte: u8) -> bool {
        byte.is_ascii_digit()
    }
}

struct AllButX;

impl ByteClass for AllButX {
    const RANGES: &'static [(u8, u8)] = &[(b'x', b'x')];
    const NEGATED: bool = true;

    fn contains(byte: u8) -> bool {
        byte != b'x'
    }
}

fn digits_with_x(length: usize, x: usize) -> Vec<u8> {
    (0..length).map(|at| if at == x { b'x' } else { b'7' }).collect()
}

#[test]
fn a_run_ends_at_every_offset() {
    for length in 0..170 {
        for end in 0..=length {
            let bytes = digits_with_x(length, end);
            for start in (0..=end).filter(|start| length < 50 || start % 13 == 0) {
                assert_eq!(run::<Digits>(&bytes, start), end);
                assert_eq!(run::<AllButX>(&bytes, start), end);
            }
        }
    }
}

#[test]
fn a_run_ahead_is_found_or_given_up() {
    const FIRST: FirstBytes = FirstBytes::new(&[(FirstBytes::run(1), &[(b'0', b'9')], &[(b'.', b'.')])]);
    for end in 1..100 {
        let mut bytes = digits_with_x(200, end);
        let found = Ahead::at(&bytes, 0).and_then(|ahead| ahead.run::<Digits>(&FIRST, 1));
        assert_eq!(found, Some(end).filter(|&end| end <= 32));
        bytes[end] = b'.';
        assert_eq!(Ahead::at(&bytes, 0).and_then(|ahead| ahead.run::<Digits>(&FIRST, 1)), None);
    }
}

#[test]
fn a_closer_is_found_at_every_offset() {
    for length in 0..60 {
        for at in 0..=length {
            let mut bytes = alloc::vec![b'*'; length];
            bytes.insert(at, b'/');
            let expected = Some(at + 1).filter(|_| at > 0);
            assert_eq!(crate::__v1::until(&bytes, b"", b"*/"), expected);
            assert_eq!(crate::__v1::until(&bytes, b"", b"/"), Some(at + 1));
        }
    }
}

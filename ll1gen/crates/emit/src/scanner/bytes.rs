//! Sets of bytes, as patterns and as classes for the runtime's kernels.

use crate::text::{GAP, byte_literal};
use std::cell::RefCell;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct ByteSet([u128; 2]);

impl ByteSet {
    pub const NOT_ASCII: ByteSet = ByteSet([0, u128::MAX]);
    const LETTERS: ByteSet = ByteSet([0x3ff_ffff << b'A' | 0x3ff_ffff << b'a', 0]);
    pub const LINE_ENDS: ByteSet = ByteSet([1 << b'\n' | 1 << b'\r', 0]);

    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 7)] |= 1 << (byte & 0x7f);
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte >> 7)] >> (byte & 0x7f) & 1 != 0
    }

    pub fn union(self, other: ByteSet) -> ByteSet {
        ByteSet([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    pub fn without(self, other: ByteSet) -> ByteSet {
        ByteSet([self.0[0] & !other.0[0], self.0[1] & !other.0[1]])
    }

    pub fn includes(self, other: ByteSet) -> bool {
        other.without(self).len() == 0
    }

    pub fn is_ascii(self) -> bool {
        self.0[1] == 0
    }

    pub fn complement(self) -> ByteSet {
        ByteSet([!self.0[0], !self.0[1]])
    }

    pub fn len(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }

    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (base, mut bits) in [(0, self.0[0]), (0x80, self.0[1])] {
            while bits != 0 {
                let first = bits.trailing_zeros();
                let last = first + (bits >> first).trailing_ones() - 1;
                bits &= u128::MAX.checked_shl(last + 1).unwrap_or(0);
                match ranges.last_mut() {
                    Some((_, end @ 0x7f)) if base + first == 0x80 => *end = (base + last) as u8,
                    _ => ranges.push(((base + first) as u8, (base + last) as u8)),
                }
            }
        }
        ranges
    }

    /// About how many vector instructions it takes to test for.
    fn cost(self) -> usize {
        let of_range = |(low, high): (u8, u8)| if low == high { 2 } else { 3 };
        self.ranges().into_iter().map(of_range).sum()
    }

    /// A slice of its ranges, as the runtime takes them.
    pub fn slice(self) -> String {
        let range = |(low, high): (u8, u8)| format!("({}, {})", byte_literal(low), byte_literal(high));
        format!("&[{}]", self.ranges().into_iter().map(range).collect::<Vec<_>>().join(", "))
    }

    /// Not for the empty set.
    pub fn pattern(self) -> String {
        let range = |(low, high): (u8, u8)| match low == high {
            true => byte_literal(low),
            false => format!("{}..={}", byte_literal(low), byte_literal(high)),
        };
        self.ranges().into_iter().map(range).collect::<Vec<_>>().join(" | ")
    }
}

/// The classes that a lexer runs over, each emitted once.
#[derive(Default)]
pub(crate) struct Classes(RefCell<Vec<(ByteSet, String)>>);

impl Classes {
    /// It is named after the first thing that it is used for.
    pub fn name(&self, set: ByteSet, purpose: &str) -> String {
        let mut known = self.0.borrow_mut();
        if let Some((_, name)) = known.iter().find(|(other, _)| *other == set) {
            return name.clone();
        }
        let name = format!("__{purpose}Bytes{}", known.len() + 1);
        known.push((set, name.clone()));
        name
    }

    /// Statements that move `at` past the bytes of `set`.
    pub fn run(&self, set: ByteSet, at: &str, purpose: &str) -> String {
        /// A class this small, such as digits or blanks, mostly comes in short runs. A test that the
        /// processor predicts is then quicker than waiting for the kernel's answer.
        const NARROW: u32 = 16;
        let run = format!("{at} = __rt::run::<{}>(bytes, {at});\n", self.name(set, purpose));
        if set.len() > NARROW {
            return run;
        }
        let test =
            |then: String| format!("if let Some({}) = bytes.get({at}) {{\n{at} += 1;\n{then}}}\n", set.pattern());
        test(test(run))
    }

    pub fn items(&self) -> String {
        let item = |(set, name): &(ByteSet, String)| {
            let others = set.without(ByteSet::LETTERS);
            let has_letters =
                set.includes(ByteSet::LETTERS) && others.cost() + 4 < set.cost().min(set.complement().cost());
            let negated = !has_letters && set.complement().cost() < set.cost();
            let ranges = match () {
                _ if has_letters => others.slice() + ";\nconst LETTERS: bool = true",
                _ if negated => set.complement().slice(),
                _ => set.slice(),
            };
            format!(
                "{GAP}struct {name};\nimpl __rt::ByteClass for {name} {{\n\
                 const RANGES: &'static [(u8, u8)] = {ranges};\nconst NEGATED: bool = {negated};\n\
                 #[inline(always)]\nfn contains(byte: u8) -> bool {{ ::core::matches!(byte, {}) }}\n}}\n",
                set.pattern()
            )
        };
        self.0.borrow().iter().map(item).collect()
    }
}

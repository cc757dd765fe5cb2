//! Sets of bytes, as patterns and as classes for the runtime's kernels.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use std::cell::RefCell;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct ByteSet([u128; 2]);

impl ByteSet {
    pub const NOT_ASCII: ByteSet = ByteSet([0, u128::MAX]);

    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 7)] |= 1 << (byte & 0x7f);
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte >> 7)] >> (byte & 0x7f) & 1 != 0
    }

    pub fn union(self, other: ByteSet) -> ByteSet {
        ByteSet([self.0[0] | other.0[0], self.0[1] | other.0[1]])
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
        let of_range = |(low, high): (u8, u8)| if low == high { 2 } else { 3 + usize::from(low > 0 && high < 0xff) };
        self.ranges().into_iter().map(of_range).sum()
    }

    /// Not for the empty set.
    pub fn pattern(self) -> TokenStream {
        let ranges = self.ranges().into_iter().map(|(low, high)| match (literal(low), literal(high)) {
            (only, _) if low == high => quote!(#only),
            (low, high) => quote!(#low..=#high),
        });
        quote!(#(#ranges)|*)
    }
}

fn literal(byte: u8) -> Literal {
    Literal::byte_character(byte)
}

/// The classes that a lexer runs over, each emitted once.
#[derive(Default)]
pub(crate) struct Classes(RefCell<Vec<ByteSet>>);

impl Classes {
    fn name(&self, set: ByteSet) -> Ident {
        let mut known = self.0.borrow_mut();
        let index = known.iter().position(|&other| other == set).unwrap_or(known.len());
        if index == known.len() {
            known.push(set);
        }
        format_ident!("__Class{index}")
    }

    /// A statement that moves `at` past the bytes of `set`.
    pub fn run(&self, set: ByteSet, at: &Ident) -> TokenStream {
        /// A class this small, such as digits or blanks, mostly comes in short runs. A test that the
        /// processor predicts is then quicker than waiting for the kernel's answer.
        const NARROW: u32 = 16;
        let (class, pattern) = (self.name(set), set.pattern());
        let run = quote!(#at = __rt::run::<#class>(bytes, #at););
        if set.len() > NARROW {
            return run;
        }
        let test = |then: TokenStream| quote!(if let __rt::Some(#pattern) = bytes.get(#at) { #at += 1; #then });
        test(test(run))
    }

    pub fn items(&self) -> TokenStream {
        let known = self.0.borrow().clone();
        let item = |set: ByteSet| {
            let negated = set.complement().cost() < set.cost();
            let ranges = if negated { set.complement() } else { set }.ranges().into_iter().map(|(low, high)| {
                let (low, high) = (literal(low), literal(high));
                quote!((#low, #high))
            });
            let (name, pattern) = (self.name(set), set.pattern());
            quote! {
                struct #name;
                impl __rt::ByteClass for #name {
                    const RANGES: &'static [(u8, u8)] = &[#(#ranges),*];
                    const NEGATED: bool = #negated;
                    #[inline(always)]
                    fn contains(byte: u8) -> bool {
                        match byte { #pattern => true, _ => false }
                    }
                }
            }
        };
        known.into_iter().map(item).collect()
    }
}

//! Characters that are not ASCII.

use crate::__v1::Tables;

/// How many bytes the UTF-8 character that starts with `first` has.
#[inline]
pub fn character_width(first: u8) -> usize {
    1 + usize::from(first >= 0xc0) + usize::from(first >= 0xe0) + usize::from(first >= 0xf0)
}

/// The lexer's class for each character, by pages of 64: those that differ only in their last byte.
pub struct WideClasses {
    /// For each page up to U+FFFF, which page of `classes` it is. With too many classes for a byte, there are none.
    pub pages: &'static [u8],
    pub classes: &'static [u8],
    /// For the other characters.
    pub tables: &'static Tables<'static>,
}

impl WideClasses {
    /// The class of the character at `at`, which is not ASCII, and where that ends.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&self, bytes: &[u8], at: usize) -> (u32, usize) {
        let bits = |byte: u8| usize::from(byte & 0x3f);
        let (page, last, end) = match *bytes.get(at..).unwrap_or_default() {
            [first @ ..0xe0, last, ..] => (bits(first), last, at + 2),
            [first @ ..0xf0, middle, last, ..] => (bits(first & 0x0f) << 6 | bits(middle), last, at + 3),
            _ => (usize::MAX, 0, at + 4),
        };
        match self.pages.get(page).and_then(|&page| self.classes.get(usize::from(page) << 6 | bits(last))) {
            Some(&class) => (u32::from(class), end),
            None => (self.tables.wide_class_at(bytes, at), end),
        }
    }

    #[inline(never)]
    pub fn class_at(&self, bytes: &[u8], at: usize) -> u32 {
        self.read(bytes, at).0
    }

    /// Passes the characters from `at` on that are not ASCII, and whose class passes `test`.
    #[inline]
    pub fn run(&self, bytes: &[u8], mut at: usize, test: impl Fn(u32) -> bool) -> usize {
        while let Some(0x80..) = bytes.get(at) {
            match self.read(bytes, at) {
                (class, end) if test(class) => at = end,
                _ => break,
            }
        }
        at
    }
}

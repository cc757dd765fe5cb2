//! Tells keywords from names after a name has been scanned, with one hash and usually one comparison.

pub struct Keyword {
    /// What [`Keywords::head`] gives for the text.
    pub head: u64,
    pub text: &'static [u8],
    pub any_case: bool,
    pub look: u32,
}

impl Keyword {
    pub const fn new(text: &'static [u8], any_case: bool, look: u32) -> Self {
        let (mut head, mut length) = (0, if text.len() < 8 { text.len() } else { 8 });
        while length > 0 {
            length -= 1;
            head = head << 8 | text[length] as u64;
        }
        Keyword { head, text, any_case, look }
    }
}

pub struct Keywords {
    pub multiplier: u64,
    /// A power of two of them, at least one empty. Each is 0 or one more than an index; a keyword
    /// whose slot is taken has the next free one.
    pub slots: &'static [u16],
    pub keywords: &'static [Keyword],
}

impl Keywords {
    /// The first eight bytes of a word, or all that it has.
    #[inline(always)]
    pub fn head(bytes: &[u8], start: usize, end: usize) -> u64 {
        match bytes.get(start..).and_then(<[u8]>::first_chunk) {
            Some(&eight) => u64::from_le_bytes(eight) & u64::MAX >> (64 - 8 * (end - start).clamp(1, 8)),
            None => bytes[start..end].iter().rev().fold(0, |head, &byte| head << 8 | u64::from(byte)),
        }
    }

    /// The same for any letter case.
    #[inline(always)]
    pub fn slot(head: u64, multiplier: u64, slots: usize) -> usize {
        ((head | 0x2020_2020_2020_2020).wrapping_mul(multiplier) >> (64 - slots.trailing_zeros())) as usize
    }

    /// The lookahead for the keyword at `start..end`, or else `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look(&self, bytes: &[u8], start: usize, end: usize, name: u32) -> u32 {
        let head = Keywords::head(bytes, start, end);
        let mut slot = Keywords::slot(head, self.multiplier, self.slots.len());
        while let Some(keyword) = self.keywords.get(usize::from(self.slots[slot]).wrapping_sub(1)) {
            if keyword.text.len() == end - start {
                let same = keyword.head == head && (end - start <= 8 || *keyword.text == bytes[start..end]);
                if same || keyword.any_case && keyword.text.eq_ignore_ascii_case(&bytes[start..end]) {
                    return keyword.look;
                }
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        name
    }
}

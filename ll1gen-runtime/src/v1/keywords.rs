//! Tells keywords from names after a name has been scanned, with one hash and mostly no branch.

use core::hint::select_unpredictable;

/// This much of a text is compared as two integers.
const HEAD: usize = 16;

/// Sets the bit that tells an ASCII letter's cases apart, in each byte.
const LOWER_CASE: u64 = 0x2020_2020_2020_2020;

/// For each half of a head, and by a word's length: the bits that the word covers. Any longer word covers all.
const MASKS: [[u64; LONGEST_MASKED + 1]; 2] = {
    let mut masks = [[u64::MAX; LONGEST_MASKED + 1]; 2];
    let mut length = 0;
    while length < 8 {
        masks[0][length] = (1 << (8 * length)) - 1;
        masks[1][length] = 0;
        masks[1][8 + length] = masks[0][length];
        length += 1;
    }
    masks
};

/// No word that is found the short way is longer, so its length is an index as it is.
const LONGEST_MASKED: usize = 32;

#[inline(always)]
const fn halves(head: &[u8; HEAD]) -> [u64; 2] {
    let whole = u128::from_le_bytes(*head);
    [whole as u64, (whole >> 64) as u64]
}

/// The text of a name.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    /// With zeros after its end.
    head: [u64; 2],
    length: usize,
    /// The input from its start on.
    rest: &'a [u8],
}

impl<'a> Word<'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn at(bytes: &'a [u8], start: usize, end: usize) -> Self {
        let rest = bytes.get(start..).unwrap_or_default();
        let length = end - start;
        let head = match rest.first_chunk() {
            Some(head) => halves(head),
            None => halves(&padded(rest)),
        };
        let covered = length.min(LONGEST_MASKED);
        Word { head: [head[0] & MASKS[0][covered], head[1] & MASKS[1][covered]], length, rest }
    }
}

#[cold]
const fn padded(text: &[u8]) -> [u8; HEAD] {
    let mut head = [0; HEAD];
    let length = if text.len() < HEAD { text.len() } else { HEAD };
    head.split_at_mut(length).0.copy_from_slice(text.split_at(length).0);
    head
}

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Entry {
    /// With the bits of `either_case` set.
    head: [u64; 2],
    either_case: [u64; 2],
    text: &'static [u8],
    look: u32,
    /// The entry that had this one's slot before it.
    displaced: u16,
    any_case: bool,
}

/// A hash table of `SLOTS` slots, which is a power of two. It has one entry more than it has keywords.
pub struct KeywordTable<const ENTRIES: usize, const SLOTS: usize> {
    slots: [u16; SLOTS],
    /// The first matches nothing.
    entries: [Entry; ENTRIES],
    /// For each half of a head.
    multipliers: [u64; 2],
    // These three let the optimiser drop what a table has no need of.
    longest: usize,
    has_any_case: bool,
    has_collisions: bool,
}

impl<const ENTRIES: usize, const SLOTS: usize> KeywordTable<ENTRIES, SLOTS> {
    /// Each keyword is its text, whether that is in any case, and its lookahead. `multipliers` decide only the speed.
    pub const fn new(multipliers: [u64; 2], keywords: &[(&'static [u8], bool, u32)]) -> Self {
        let none = Entry { head: [0; 2], either_case: [0; 2], text: b"", look: 0, displaced: 0, any_case: false };
        let mut table = KeywordTable {
            slots: [0; SLOTS],
            entries: [none; ENTRIES],
            multipliers,
            longest: 0,
            has_any_case: false,
            has_collisions: false,
        };
        let mut index = 0;
        while index < keywords.len() {
            let length = keywords[index].0.len();
            table.longest = if length > table.longest { length } else { table.longest };
            index += 1;
        }
        while index > 0 {
            table.insert(index, keywords[index - 1]);
            index -= 1;
        }
        table
    }

    const fn insert(&mut self, index: usize, (text, any_case, look): (&'static [u8], bool, u32)) {
        let mut letters = [0; HEAD];
        let mut at = 0;
        while any_case && at < text.len() && at < HEAD {
            letters[at] = if text[at].is_ascii_alphabetic() { 0x20 } else { 0 };
            at += 1;
        }
        let either_case = halves(&letters);
        let head = halves(&padded(text));
        let slot = self.slot(head);
        let displaced = self.slots[slot];
        let head = [head[0] | either_case[0], head[1] | either_case[1]];
        self.entries[index] = Entry { head, either_case, text, look, displaced, any_case };
        self.slots[slot] = index as u16;
        self.has_any_case |= any_case;
        self.has_collisions |= displaced != 0;
    }

    /// The same for any letter case.
    #[inline(always)]
    const fn slot(&self, head: [u64; 2]) -> usize {
        let first = (head[0] | LOWER_CASE).wrapping_mul(self.multipliers[0]);
        let second = (head[1] | LOWER_CASE).wrapping_mul(self.multipliers[1]);
        ((first ^ second) >> (64 - SLOTS.trailing_zeros())) as usize
    }

    /// The lookahead for the keyword that `word` is, or else `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look(&self, word: Word<'_>, name: u32) -> u32 {
        let mut index = self.slots[self.slot(word.head)];
        while let Some(entry) = self.entries.get(usize::from(index)) {
            // Whether a name is a keyword is hard to predict, and whether a slot is shared is not.
            let is_last = !self.has_collisions || entry.displaced == 0;
            if is_last || self.matches(entry, word) {
                return select_unpredictable(self.matches(entry, word), entry.look, name);
            }
            index = entry.displaced;
        }
        name
    }

    #[inline(always)]
    fn matches(&self, entry: &Entry, word: Word<'_>) -> bool {
        let either_case = if self.has_any_case { entry.either_case } else { [0; 2] };
        let mut difference = (word.length ^ entry.text.len()) as u64;
        difference |= (word.head[0] | either_case[0]) ^ entry.head[0];
        if self.longest > 8 {
            difference |= (word.head[1] | either_case[1]) ^ entry.head[1];
        }
        if self.longest > HEAD && entry.text.len() > HEAD {
            let is_same = |(a, b): (&u8, &u8)| a == b || entry.any_case && a.eq_ignore_ascii_case(b);
            return difference == 0 && entry.text.iter().zip(word.rest).skip(HEAD).all(is_same);
        }
        difference == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const KEYWORDS: [(&[u8], bool, u32); 8] = [
        (b"if", false, 1),
        (b"in", true, 2),
        (b"a_1", true, 3),
        (b"function", false, 4),
        (b"functional", true, 5),
        (b"sixteen_of_bytes", false, 6),
        (b"sixteen_of_bytes_more", true, 7),
        (b"sixteen_of_bytes_less", false, 8),
    ];

    /// Each keyword cut short, made longer, and with one byte changed, at the end of the input and before it.
    fn check<const SLOTS: usize>(multipliers: [u64; 2], keywords: &[(&'static [u8], bool, u32)]) {
        let table = KeywordTable::<9, SLOTS>::new(multipliers, keywords);
        for (text, _, _) in KEYWORDS {
            let changes = (0..text.len()).flat_map(|at| [(at, 0), (at, 0x20), (at, 1), (at, 0x80)]);
            for (at, flipped) in changes {
                let mut bytes = [text, b"\0 and a good deal more"].concat();
                bytes[at] ^= flipped;
                for end in 1..=text.len() + 1 {
                    let word = &bytes[..end];
                    let found = keywords.iter().find(|it| it.0 == word || it.1 && it.0.eq_ignore_ascii_case(word));
                    let expected = found.map_or(0, |it| it.2);
                    assert_eq!(table.look(Word::at(&bytes, 0, end), 0), expected, "{word:?}");
                    assert_eq!(table.look(Word::at(word, 0, end), 0), expected, "{word:?}");
                }
            }
        }
    }

    #[test]
    fn the_table_agrees_with_a_plain_search() {
        for count in 1..=KEYWORDS.len() {
            for multipliers in [[0, 0], [0x9e37_79b9_7f4a_7c15, 0], [0x9e37_79b9_7f4a_7c15, 0x7f4a_7c15_9e37_79b9]] {
                check::<2>(multipliers, &KEYWORDS[..count]);
                check::<256>(multipliers, &KEYWORDS[..count]);
            }
        }
    }
}

//! The hash table that tells a name's keywords from it.

use crate::text::{GAP, wrapped};
use crate::tokens::Tokens;
use ll1gen_lexer::Keyword;

/// How many multipliers are tried, unless one gives no collision.
const TRIES: u64 = 32;

/// As the runtime's `Keywords::head` and `Keywords::slot` find it.
fn slot(text: &str, multiplier: u64, slots: usize) -> usize {
    let head = text.bytes().take(8).rev().fold(0, |head, byte| head << 8 | u64::from(byte));
    ((head | 0x2020_2020_2020_2020).wrapping_mul(multiplier) >> (64 - slots.trailing_zeros())) as usize
}

pub(crate) fn table(tokens: &Tokens<'_>, name: &str, keywords: &[&Keyword]) -> String {
    // Sparse, so that a plain name seldom meets a keyword's slot.
    let size = ((if keywords.len() <= 64 { 16 } else { 4 }) * keywords.len()).next_power_of_two();
    let fill = |attempt: u64| {
        let multiplier = (2 * attempt + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let mut slots = vec![0u16; size];
        let mut collisions = 0;
        for (index, keyword) in keywords.iter().enumerate() {
            let mut slot = slot(&keyword.text, multiplier, size);
            while slots[slot] != 0 {
                slot = (slot + 1) % size;
                collisions += 1;
            }
            slots[slot] = index as u16 + 1;
        }
        (collisions, multiplier, slots)
    };
    let mut best = fill(0);
    for attempt in 1..TRIES.min(4_000 / keywords.len() as u64) {
        if best.0 > 0 {
            best = best.min(fill(attempt));
        }
    }
    let (_, multiplier, slots) = best;
    let slots: Vec<String> = slots.iter().map(u16::to_string).collect();
    let entry = |keyword: &&Keyword| {
        let text = tokens.rust.byte_string(keyword.text.as_bytes());
        format!("__rt::Keyword::new({text}, {}, {}),\n", keyword.any_case, tokens.look(keyword.token))
    };
    format!(
        "{GAP}const {name}: __rt::Keywords = __rt::Keywords {{\nkeywords: &[\n{}],\n\
         multiplier: {multiplier:#x},\nslots: &[\n{}\n],\n}};\n",
        keywords.iter().map(entry).collect::<String>(),
        wrapped(&slots, ", "),
    )
}

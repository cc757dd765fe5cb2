//! The hash table that tells a name's keywords from it.

use crate::text::GAP;
use crate::tokens::Tokens;
use ll1gen_lexer::Keyword;

/// How many multipliers are tried, unless one gives no collision.
const TRIES: usize = 64;

/// With more keywords than this, rustc may think that filling the table will never end.
const MANY: usize = 2_000;

/// The two halves of a keyword's head, as the runtime's `KeywordTable::slot` multiplies them.
fn halves(text: &str) -> [u64; 2] {
    [0, 8].map(|skipped| {
        let bytes = text.bytes().skip(skipped).take(8).rev();
        bytes.fold(0, |half, byte| half << 8 | u64::from(byte)) | 0x2020_2020_2020_2020
    })
}

fn collisions(heads: &[[u64; 2]], multipliers: [u64; 2], slots: usize) -> usize {
    let mut is_taken = vec![false; slots];
    let hash = |head: &[u64; 2]| head[0].wrapping_mul(multipliers[0]) ^ head[1].wrapping_mul(multipliers[1]);
    let slot = |head| (hash(head) >> (64 - slots.trailing_zeros())) as usize;
    heads.iter().filter(|head| std::mem::replace(&mut is_taken[slot(head)], true)).count()
}

/// The second is 0, which is quicker, if the first halves tell the keywords apart.
fn multipliers(keywords: &[&Keyword], slots: usize) -> [u64; 2] {
    let heads: Vec<[u64; 2]> = keywords.iter().map(|keyword| halves(&keyword.text)).collect();
    // The keywords are sorted.
    let needs_second = heads.windows(2).any(|pair| pair[0][0] == pair[1][0]);
    let mut best = (usize::MAX, [0; 2]);
    for attempt in 0..(8_000 / heads.len()).clamp(1, TRIES) {
        let first = (2 * attempt as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let multipliers = [first, if needs_second { first.rotate_left(32) | 1 } else { 0 }];
        best = best.min((collisions(&heads, multipliers, slots), multipliers));
        if best.0 == 0 {
            break;
        }
    }
    best.1
}

pub(crate) fn table(tokens: &Tokens<'_>, name: &str, keywords: &[&Keyword]) -> String {
    // Sparse, so that two keywords seldom share a slot.
    let slots = (8 * keywords.len()).next_power_of_two();
    let [first, second] = multipliers(keywords, slots);
    let entry = |keyword: &&Keyword| {
        let text = tokens.rust.byte_string(keyword.text.as_bytes());
        format!("({text}, {}, {}),\n", keyword.any_case, tokens.look(keyword.token))
    };
    format!(
        "{GAP}// Each keyword's text, whether that is in any letter case, and its token.\n{}\
         const {name}: &__rt::KeywordTable<{}, {slots}> = &__rt::KeywordTable::new([{first:#x}, {second:#x}], &[\n{}]);\n",
        if keywords.len() > MANY { "#[allow(long_running_const_eval)]\n" } else { "" },
        keywords.len() + 1,
        keywords.iter().map(entry).collect::<String>(),
    )
}

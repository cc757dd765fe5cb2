//! The hash table that tells a name's keywords from it.

use crate::rust::number;
use ll1gen_lexer::Keyword;
use ll1gen_runtime::__v1::Keywords;
use ll1gen_runtime::__v1::format::SCANNED;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

/// How many multipliers are tried, unless one gives no collision.
const TRIES: u64 = 32;

pub(crate) fn name(owner: usize) -> Ident {
    format_ident!("__KEYWORDS_{owner}")
}

pub(crate) fn table(owner: usize, keywords: &[&Keyword]) -> TokenStream {
    let heads: Vec<u64> =
        keywords.iter().map(|keyword| Keywords::head(keyword.text.as_bytes(), 0, keyword.text.len())).collect();
    // Sparse, so that a plain name seldom meets a keyword's slot.
    let size = ((if keywords.len() <= 64 { 16 } else { 4 }) * keywords.len()).next_power_of_two();
    let fill = |multiplier: u64| {
        let (mut slots, mut collisions) = (vec![0u16; size], 0);
        for (index, &head) in heads.iter().enumerate() {
            let mut slot = Keywords::slot(head, multiplier, size);
            while slots[slot] != 0 {
                (slot, collisions) = ((slot + 1) % size, collisions + 1);
            }
            slots[slot] = index as u16 + 1;
        }
        (collisions, multiplier, slots)
    };
    let multiplier = |attempt: u64| (2 * attempt + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mut best = fill(multiplier(0));
    for attempt in 1..TRIES.min(4_000 / keywords.len() as u64) {
        if best.0 > 0 {
            best = best.min(fill(multiplier(attempt)));
        }
    }
    let (name, multiplier, slots) = (name(owner), number(best.1), best.2.into_iter().map(number));
    let entries = keywords.iter().zip(heads).map(|(keyword, head)| {
        let (head, text, look) =
            (number(head), Literal::byte_string(keyword.text.as_bytes()), number(SCANNED + keyword.token.0));
        let any_case = keyword.any_case;
        quote!(__rt::Keyword { head: #head, text: #text, any_case: #any_case, look: #look })
    });
    quote!(const #name: __rt::Keywords = __rt::Keywords { multiplier: #multiplier, slots: &[#(#slots),*], keywords: &[#(#entries),*] };)
}

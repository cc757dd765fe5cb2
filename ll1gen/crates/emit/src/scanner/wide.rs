//! The table that gives the class of a character that is not ASCII.

use crate::text::GAP;
use crate::tokens::Tokens;
use std::collections::HashMap;

/// The runtime's `WideClasses` has pages of this many characters, up to U+FFFF.
const PAGE: usize = 64;
const CHARACTERS: usize = 0x1_0000;

pub(crate) fn table(tokens: &Tokens<'_>, name: &str) -> String {
    let (pages, classes) = pages_and_classes(tokens).unwrap_or_default();
    format!(
        "{GAP}// The lexer's class for each character that is not ASCII.\n\
         const {name}: &__rt::WideClasses = &__rt::WideClasses {{\ntables: &__TABLES,\npages: {},\nclasses: {},\n}};\n",
        tokens.rust.byte_string(&pages),
        tokens.rust.byte_string(&classes),
    )
}

/// `None` if there are too many of either to number with a byte.
fn pages_and_classes(tokens: &Tokens<'_>) -> Option<(Vec<u8>, Vec<u8>)> {
    let mut by_character = vec![0; CHARACTERS];
    for (first, last, class) in tokens.lexer.dfa.alphabet.runs().filter(|run| (run.0 as usize) < CHARACTERS) {
        by_character[first as usize..CHARACTERS.min(last as usize + 1)].fill(u8::try_from(class).ok()?);
    }
    let mut known: HashMap<&[u8], usize> = HashMap::new();
    let mut pages = Vec::new();
    let mut classes = Vec::new();
    for page in by_character.chunks(PAGE) {
        let number = *known.entry(page).or_insert_with(|| {
            classes.extend_from_slice(page);
            classes.len() / PAGE - 1
        });
        pages.push(u8::try_from(number).ok()?);
    }
    Some((pages, classes))
}

//! Names that `.g` accepts for those of other notations, which may hold dots, hyphens and spaces.

use std::collections::{HashMap, HashSet};

/// These mean something else in a `.g` file.
pub(super) const RESERVED: [&str; 7] = ["_", "pub", "use", "sep0", "sep1", "sep_trailing", "error"];

pub(super) struct Names<'a> {
    given: HashMap<&'a str, String>,
}

impl<'a> Names<'a> {
    /// Each name comes with what to call it if it cannot stay as it is.
    pub fn new(names: &[(&'a str, String)]) -> Self {
        let can_stay = |name: &str| identifier(name) == name && !RESERVED.contains(&name);
        let kept = names.iter().map(|(name, _)| *name).filter(|name| can_stay(name));
        let mut taken = Distinct(kept.chain(RESERVED).map(str::to_owned).collect());
        let mut give =
            |name: &str, hint: &str| if can_stay(name) { name.to_owned() } else { taken.claim(&identifier(hint)) };
        Names { given: names.iter().map(|(name, hint)| (*name, give(name, hint))).collect() }
    }

    /// `error` is not among those given, and stays.
    pub fn of(&self, name: &'a str) -> &str {
        self.given.get(name).map_or(name, String::as_str)
    }
}

/// Texts that are in use.
pub(super) struct Distinct(pub HashSet<String>);

impl Distinct {
    /// `wanted`, with a number after it if it is taken.
    pub fn claim(&mut self, wanted: &str) -> String {
        let (mut text, mut number) = (wanted.to_owned(), 1);
        while !self.0.insert(text.clone()) {
            number += 1;
            text = format!("{wanted}_{number}");
        }
        text
    }
}

fn identifier(text: &str) -> String {
    let name = text.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if name.starts_with(|c: char| !c.is_ascii_digit()) { name } else { format!("_{name}") }
}

/// A named reference as a Rust variable.
pub(super) fn variable(text: &str) -> String {
    let name = identifier(text);
    if syn::parse_str::<syn::Ident>(&name).is_ok() && name != "gen" { name } else { name + "_" }
}

/// `source_unit` for `SourceUnit`, `source unit` or `<source-unit>`, and `e_tail` for `E'`.
pub(super) fn snake_case(name: &str) -> String {
    let characters: Vec<char> = name.replace(['\'', '′', '’'], " tail").chars().collect();
    let mut spaced = String::new();
    for (index, &character) in characters.iter().enumerate() {
        let before = index.checked_sub(1).map(|before| characters[before]);
        let follows_word = before.is_some_and(|before| before.is_lowercase() || before.is_numeric());
        let ends_acronym =
            before.is_some_and(char::is_uppercase) && characters.get(index + 1).is_some_and(|next| next.is_lowercase());
        if character.is_uppercase() && (follows_word || ends_acronym) {
            spaced.push(' ');
        }
        spaced.extend(character.to_lowercase());
    }
    let words: Vec<&str> = spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let joined = words.join("_");
    if joined.starts_with(char::is_alphabetic) { joined } else { format!("x{joined}") }
}

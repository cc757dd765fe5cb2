//! Names that `.g` accepts for those of other notations, which may hold dots, hyphens and spaces.

use ll1gen_base::rust_tokens::is_keyword;
use ll1gen_notations::names::{Distinct, RESERVED};
use std::collections::HashMap;

pub(super) struct Names<'a> {
    given: HashMap<&'a str, String>,
}

impl<'a> Names<'a> {
    /// Each name comes with what to call it if it cannot stay as it is.
    pub fn new(names: &[(&'a str, String)]) -> Self {
        let can_stay = |name: &str| identifier(name) == name && !RESERVED.contains(&name);
        let kept = names.iter().map(|(name, _)| *name).filter(|name| can_stay(name));
        let mut taken = Distinct::besides(kept.chain(RESERVED));
        let mut give =
            |name: &str, hint: &str| if can_stay(name) { name.to_owned() } else { taken.claim(&identifier(hint)) };
        Names { given: names.iter().map(|(name, hint)| (*name, give(name, hint))).collect() }
    }

    /// `error` is not among those given, and stays.
    pub fn of(&self, name: &'a str) -> &str {
        self.given.get(name).map_or(name, String::as_str)
    }
}

fn identifier(text: &str) -> String {
    let name = text.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if name.starts_with(|c: char| !c.is_ascii_digit()) { name } else { format!("_{name}") }
}

/// A named reference as a Rust variable.
pub(super) fn variable(text: &str) -> String {
    let name = identifier(text);
    if !is_keyword(&name) && !["_", "self", "Self", "super", "crate"].contains(&&*name) { name } else { name + "_" }
}

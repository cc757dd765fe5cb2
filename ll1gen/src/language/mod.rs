//! Questions about the sentences of a grammar: is this one, and how; which are there; do two grammars share them.

pub(crate) mod compare;
pub(crate) mod cover;
pub(crate) mod driver;
pub(crate) mod outline;
pub(crate) mod prefixes;
mod reader;
pub(crate) mod regular;
pub(crate) mod sentences;
pub(crate) mod spell;
pub(crate) mod token_names;
pub(crate) mod trace;

/// The text with its control characters escaped, so that it stays on one line.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { c.escape_debug().to_string() } else { c.to_string() }).collect()
}

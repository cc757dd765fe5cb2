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

//! Questions about the sentences of a grammar: is this one, and how; which are there; do two grammars share them.

pub mod compare;
pub mod cover;
pub mod driver;
pub mod outline;
pub mod prefixes;
mod reader;
pub mod regular;
pub mod sentences;
pub mod spell;
pub mod token_names;
pub mod trace;

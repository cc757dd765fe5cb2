//! What can be made from one token pattern: a grammar for it, or a pattern for its prefixes.

pub mod prefixes;
pub mod regular;

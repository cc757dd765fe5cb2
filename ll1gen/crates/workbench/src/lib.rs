//! What the command does, as functions from text to data.

pub mod codes;
pub mod convert;
pub mod language;
pub mod pipeline;
pub mod rewrite;

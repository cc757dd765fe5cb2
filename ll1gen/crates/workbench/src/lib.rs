//! What the command does, as functions from text to data.

pub mod codes;
pub mod convert;
pub mod interpreter;
pub mod patterns;
pub mod pipeline;
pub mod rewrite;
pub mod sentences;

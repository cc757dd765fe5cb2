//! What the command, the language server and the playground do, as functions from text to data.
//!
//! Nothing here touches a file or a terminal. What may be long is written to a writer of the caller's.

pub mod analyze;
pub mod classification;
pub mod codes;
mod columns;
pub mod compare;
pub mod convert;
pub mod fix;
pub mod format;
pub mod ide;
pub mod inline;
pub mod interpreter;
mod json;
pub mod parse;
pub mod patterns;
pub mod pipeline;
pub mod report;
pub mod rewrite;
pub mod sample;
pub mod saved;
pub mod sentences;
mod skeleton;

pub use json::diagnostic_json;

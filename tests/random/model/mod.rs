//! Random grammars. The build script compiles them, and the tests make them again from their seeds.

// Each of the two uses a part.
#![allow(dead_code)]

pub mod error_token;
pub mod grammars;
pub mod lexers;
pub mod operators;
pub mod steered;

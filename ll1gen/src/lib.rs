//! A small yacc for Rust.
//!
//! Write a grammar, and ll1gen checks at compile time that one token of lookahead decides it. A
//! conflict fails the build, with an example and a fix. Otherwise you get a recursive-descent or LR
//! parser, which needs only the small `ll1gen-runtime` crate.
//!
//! ```no_run
//! // build.rs
//! fn main() -> ll1gen::Result<()> {
//!     ll1gen::compile("expr.g")
//! }
//! ```
//!
//! For a grammar inline, with no build script, see the `ll1gen-macros` crate. The `cli` feature builds
//! the `ll1gen` command, which analyses and runs grammars without compiling them.

#![forbid(unsafe_code)]
#![warn(missing_docs)]
#![allow(clippy::needless_doctest_main)]
// Only the command reads some of what the analyses find. A build with it still reports dead code.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

mod analysis;
mod bitset;
mod cfg;
#[cfg(feature = "cli")]
mod cli;
mod diagnostic;
mod emit;
mod entry;
mod explain;
mod files;
#[cfg(all(fuzzing, feature = "cli"))]
#[doc(hidden)]
pub mod fuzzing;
mod grammar;
mod graph;
mod ids;
#[cfg(feature = "cli")]
mod language;
mod lexer;
mod limits;
mod ordered;
mod pipeline;
mod plan;
#[cfg(feature = "cli")]
mod rewrite;
mod source;
mod spelling;
mod syntax;
mod tables;

pub use anyhow::Result;
pub use entry::build_script::{Builder, compile};

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;

/// For `ll1gen-macros`, which requires exactly this version.
#[doc(hidden)]
pub mod __macro {
    pub use crate::entry::inline::expand;
    pub use proc_macro2::Span;
}

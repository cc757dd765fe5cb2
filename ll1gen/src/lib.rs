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

#![warn(missing_docs)]
#![allow(clippy::needless_doctest_main)]

mod build_script;
mod files;

pub use anyhow::Result;
pub use build_script::{Builder, compile};

/// For the `ll1gen` command, which is a crate of its own in this package.
#[doc(hidden)]
pub mod __command {
    pub use crate::files::write_if_changed;
}

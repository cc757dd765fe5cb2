#![allow(dead_code)]
mod analysis;
mod bitset;
mod cfg;
#[cfg(feature = "cli")]
mod cli;
mod diagnostic;
mod explain;
mod files;
mod grammar;
mod graph;
mod ids;
#[cfg(feature = "cli")]
mod language;
mod lexer;
mod limits;
mod pipeline;
mod plan;
mod source;
mod spelling;
mod syntax;
mod tables;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run_command;

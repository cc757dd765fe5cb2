//! The language server, through its standard input and output.

mod client;
mod features;
mod half_typed;
mod protocol;
mod rename;

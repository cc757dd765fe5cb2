//! Generated parsers at work. It is one program, since each one more would have to be linked.

extern crate alloc;

#[macro_use]
mod support;

mod allocation;
mod contexts;
mod depth;
mod error_token;
mod fixtures;
mod forms;
mod indentation;
mod lexer;
mod messages;
mod modes;
mod names;
mod own_lexer;
mod patterns;
mod precedence;
mod prefixes;
mod recovery;
mod spans;
mod steering;
mod trees;
mod values;

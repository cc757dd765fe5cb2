//! Generated parsers at work. It is one program, since each one more would have to be linked.

extern crate alloc;

#[macro_use]
mod support;

mod allocation;
mod contexts;
mod depth;
mod fixtures;
mod forms;
mod lexer;
mod messages;
mod modes;
mod names;
mod own_lexer;
mod precedence;
mod recovery;
mod trees;
mod values;

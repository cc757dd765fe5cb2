//! The interface between generated code and the runtime: format 1, and what format 2 adds to it.
//!
//! Generated code is the hot path: it knows nothing of errors, and only stops. Everything else reads
//! one `Tables` value: `Cursor::explain` runs it from the start to find the error, and recovery
//! searches it for repairs.

#![allow(missing_docs)]

mod builder;
mod cursor;
mod diagnose;
mod engine;
mod external;
pub mod format;
mod keywords;
mod lengths;
mod lexer;
mod machine;
mod oracle;
mod recover;
mod released;
mod scan;
mod stack;
mod tables;
mod values;

pub use crate::input::Text;
pub use crate::{BoxedError, ParseError, Recovered, Tree};
pub use builder::TreeBuilder;
pub use cursor::{Cursor, DEFAULT_STACK, Mark, Parsed, Stop, share, span};
pub use engine::{Operands, next_by_table, run_lr};
pub use external::{External, Places};
pub use format::{look, token, unfinished};
pub use keywords::{KeywordTable, Word};
pub use lengths::Lengths;
pub use lexer::{Finisher, Layout, Lexeme, Lexing, until};
pub use machine::{Header, Machine, Shape};
pub use oracle::Allowed;
pub use recover::{Lexed, Reducer};
pub use released::{Keyword, Keywords, advance_by_table, run_tables};
pub use scan::{Ahead, ByteClass, FirstBytes, WideClasses, character_width, has_at, run};
pub use tables::Tables;
pub use values::{Frames, Pending, Steering, apart, pop, push, pushed, top, with_nonassoc};

// The user's scope may give these names other meanings.
pub use alloc::vec::Vec;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

/// A variable cannot take the name of a constant or a static that is in scope, but it can take that of a
/// function. So generated code imports this under the name of each of its variables.
pub fn variable() {}

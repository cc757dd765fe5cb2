//! Format 1 of the interface between generated code and the runtime.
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
mod recover;
mod scan;
mod stack;
mod tables;
mod values;

pub use crate::input::Text;
pub use builder::TreeBuilder;
pub use cursor::{Cursor, Mark, Stop, share, span};
pub use engine::{Operands, advance_by_table, run_tables};
pub use external::External;
pub use keywords::{Keyword, Keywords};
pub use lengths::Lengths;
pub use lexer::{Finisher, Lexeme, Lexing, lexemes};
pub use recover::Lexed;
pub use scan::{ByteClass, character_width, run};
pub use tables::Tables;
pub use values::{Frames, Pending, apart, pop, push, top};

// The user's scope may give these names other meanings.
pub use alloc::vec::Vec;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

use crate::table::MAX_KEY_PARTS;
use std::fmt;

/// What can be wrong with a text that the grammar accepts.
#[derive(Clone, Debug, PartialEq)]
pub enum Error {
    /// This key already has a value.
    Duplicate(Box<str>),
    /// This key holds something to which nothing can be added from here.
    Closed(Box<str>),
    LongKey,
    Escape(Box<str>),
    /// The kind of thing that is out of range.
    Range(&'static str),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Duplicate(key) => write!(f, "`{key}` is defined twice"),
            Error::Closed(key) => write!(f, "`{key}` is already defined, and cannot be extended here"),
            Error::LongKey => write!(f, "a key can have at most {MAX_KEY_PARTS} parts"),
            Error::Escape(escape) => write!(f, "`{escape}` is not a valid escape"),
            Error::Range(what) => write!(f, "this {what} is out of range"),
        }
    }
}

impl std::error::Error for Error {}

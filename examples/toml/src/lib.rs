//! A parser for TOML 1.0 that builds a borrowed tree. The grammar is `toml.g`.
//!
//! ```
//! use example_toml::Value;
//!
//! let table = example_toml::parse("true = 1\n1.2 = [[3]]")?;
//! assert_eq!(table.get("true"), Some(&Value::Integer(1)));
//! # Ok::<(), ll1gen_runtime::ParseError<example_toml::Error>>(())
//! ```

mod datetime;
mod document;
mod error;
mod number;
mod string;
mod table;

pub use datetime::{Date, Datetime, Time};
pub use document::Document;
pub use error::Error;
pub use table::{Table, Value};

ll1gen_runtime::include_parser!("toml");

/// The root table of a TOML text, or its first error.
pub fn parse(input: &str) -> Result<Table<'_>, ll1gen_runtime::ParseError<Error>> {
    let mut document = Document::default();
    parse_toml(input, &mut document)?;
    Ok(document.into_root())
}

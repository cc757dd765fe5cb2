//! The TOML example, with modes in its lexer.

#[path = "../../../../examples/toml/src/datetime.rs"]
mod datetime;
#[path = "../../../../examples/toml/src/document.rs"]
mod document;
#[path = "../../../../examples/toml/src/error.rs"]
mod error;
#[path = "../../../../examples/toml/src/number.rs"]
mod number;
#[path = "../../../../examples/toml/src/string.rs"]
mod string;
#[path = "../../../../examples/toml/src/table.rs"]
mod table;

pub use datetime::Datetime;
pub use document::Document;
pub use error::Error;
pub use table::{Table, Value};

ll1gen_runtime::include_parser!("toml");

/// Defines `main` for the parser and the types of one crate.
#[macro_export]
macro_rules! contender {
    ($parser:ident) => {
        use support::Toml;
        use $parser::{Document, Value};

        fn parse(input: &str) -> Option<Value<'_>> {
            let mut document = Document::default();
            $parser::parse_toml(input, &mut document).ok()?;
            Some(Value::Table(document.into_root()))
        }

        fn plain(value: &Value) -> Toml {
            match value {
                Value::String(text) => Toml::String(text.to_string()),
                Value::Integer(number) => Toml::Integer(*number),
                Value::Float(number) => Toml::Float(*number),
                Value::Boolean(truth) => Toml::Boolean(*truth),
                Value::Datetime(_) => Toml::Datetime,
                Value::Array(items) => Toml::Array(items.iter().map(plain).collect()),
                Value::Table(table) => Toml::Table(table.iter().map(|(key, it)| (key.into(), plain(it))).collect()),
            }
        }

        support::contender!(parse, summary: |value| plain(&value));
    };
}

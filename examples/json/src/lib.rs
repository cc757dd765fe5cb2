//! A strict JSON parser (RFC 8259) that builds a borrowed tree.
//!
//! ```
//! use example_json::{Value, parse_value};
//!
//! let value = parse_value("[1.5, null]")?;
//! assert_eq!(value, Value::Array(vec![Value::Number("1.5"), Value::Null]));
//! # Ok::<(), ll1gen_runtime::ParseError>(())
//! ```

mod value;

pub use value::Value;

ll1gen_macros::grammar! {
    %class ll1;

    %skip r"[ \t\r\n]+";
    %token NUMBER "a number" = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    %token STRING "a string" = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    /// Parses a whole JSON text.
    pub value -> Value<'input>
        = "null"                                { Value::Null }
        | "true"                                { Value::Bool(true) }
        | "false"                               { Value::Bool(false) }
        | text:NUMBER                           { Value::Number(text) }
        | text:string                           { Value::String(text) }
        | "[" items:sep0<value, ","> "]"        { Value::Array(items) }
        | "{" members:sep0<member, ","> "}"     { Value::Object(members) }
        ;

    member -> (&'input str, Value<'input>) = key:string ":" value:value;

    string -> &'input str = quoted:STRING  { &quoted[1..quoted.len() - 1] };
}

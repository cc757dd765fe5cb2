//! The JSON example's grammar, on the LR engine.

use support::Value;

support::contender!(|input| parse_value(input).ok());

ll1gen_macros::grammar! {
    %class slr1;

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

    string -> &'input str = quoted:STRING       { &quoted[1..quoted.len() - 1] };
}

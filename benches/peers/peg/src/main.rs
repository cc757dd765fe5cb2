//! JSON with peg, on bytes so that it decodes no characters.

use support::Value;

support::contender!(|input| json::document(input.as_bytes(), input).ok());

peg::parser! {
    grammar json<'a>(source: &'a str) for [u8] {
        pub rule document() -> Value<'a> = _ value:value() _ { value }

        rule value() -> Value<'a>
            = text:string() { Value::String(text) }
            / start:position!() number() end:position!() { Value::Number(&source[start..end]) }
            / "{" _ members:member() ** ("," _) "}" { Value::Object(members) }
            / "[" _ items:(item:value() _ { item }) ** ("," _) "]" { Value::Array(items) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule member() -> (&'a str, Value<'a>) = key:string() _ ":" _ value:value() _ { (key, value) }

        rule string() -> &'a str
            = "\"" start:position!() characters() end:position!() "\"" { &source[start..end] }

        rule characters() = quiet! { plain() ("\\" escape() plain())* }

        rule plain() = quiet! { [^ b'"' | b'\\' | 0..=0x1F]* }

        rule escape()
            = [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't']
            / "u" [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']*<4>

        rule number() = quiet! {
            "-"? ("0" / digits()) ("." digits())? ([b'e' | b'E'] [b'+' | b'-']? digits())?
        }

        rule digits() = quiet! { [b'0'..=b'9']+ }

        rule _ = quiet! { [b' ' | b'\t' | b'\r' | b'\n']* }
    }
}

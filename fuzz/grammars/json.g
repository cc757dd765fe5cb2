// Every token is told by its first byte.
%max_depth 50;
%skip r"[ \t\r\n]+";
%token NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
%token STRING = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

pub top -> String
    = t:("null" | "true" | NUMBER | STRING) at:@        { format!("{t}{at:?}") }
    | "[" items:sep0<top, ","> "]"                      { items.concat() }
    | "{" pairs:sep0<(k:STRING ":" v:top), ","> "}"     { pairs.into_iter().map(|(k, v)| v + k).collect() }
    ;

support::contender!(
|input| Some(parse_value_tree(input)).filter(|tree| tree.errors().is_empty()),
summary: drop
);

ll1gen_macros::grammar! {
    %tree;

    %skip r"[ \t\r\n]+";
    %token NUMBER "a number" = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    %token STRING "a string" = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub value = "null" | "true" | "false" | NUMBER | STRING | array | object;
    array = "[" sep0<value, ","> "]";
    object = "{" sep0<member, ","> "}";
    member = STRING ":" value;
}

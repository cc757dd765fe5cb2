// JSON.

%context tally: &mut Tally;

%skip r"[ \t\r\n]+";

%token NUMBER = r"-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?";
%token STRING = r#""([^"\\]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

pub text = token*;

token
    = t:keyword         { tally.add(Keyword, t) }
    | t:NUMBER          { tally.add(Number, t) }
    | t:STRING          { tally.add(Quoted, t) }
    | t:punctuation     { tally.add(Punctuation, t) }
    ;

keyword -> &str = "true" | "false" | "null";

punctuation -> &str = "{" | "}" | "[" | "]" | ":" | ",";

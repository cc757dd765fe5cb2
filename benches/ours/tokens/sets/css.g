// CSS.

%context tally: &mut Tally;

%skip r"[ \t\r\n\f]+";
%skip r"/\*[^*]*\*+([^/*][^*]*\*+)*/";

%token NAME = r"-{0,2}[a-zA-Z_][a-zA-Z0-9_-]*";
%token AT_RULE = r"@[a-zA-Z-]+";
%token HASH = r"#[a-zA-Z0-9_-]+";
%token NUMBER = r"[+-]?([0-9]+|[0-9]*\.[0-9]+)([a-z]+|%)?";
%token STRING = r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#;
%token URL = r#"url\([^)"']*\)"#;
%token OTHER = r"." %priority -2;

pub text = token*;

token
    = t:(keyword | AT_RULE)     { tally.add(Keyword, t) }
    | t:NAME                    { tally.add(Name, t) }
    | t:NUMBER                  { tally.add(Number, t) }
    | t:(STRING | URL)          { tally.add(Quoted, t) }
    | t:punctuation             { tally.add(Punctuation, t) }
    | t:HASH                    { tally.add(Text, t) }
    | t:OTHER                   { tally.add(Other, t) }
    ;

keyword -> &str = "!important";

punctuation -> &str
    = "{"
    | "}"
    | "("
    | ")"
    | "["
    | "]"
    | ":"
    | "::"
    | ";"
    | ","
    | "."
    | ">"
    | "+"
    | "~"
    | "*"
    | "="
    | "^="
    | "$="
    | "*="
    | "/"
    ;

// Lua, with long brackets of level 0.

%context tally: &mut Tally;

%skip r"[ \t\r\n]+";
%skip r"--[^\n]*";
%skip "--[[" .. "]]";

%token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
%token NUMBER = r"0[xX][0-9a-fA-F]+|[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?";
%token STRING = r#""(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'"#;
%token LONG_STRING = "[[" .. "]]";
%token OTHER = r"." %priority -2;

pub text = token*;

token
    = t:keyword                 { tally.add(Keyword, t) }
    | t:NAME                    { tally.add(Name, t) }
    | t:NUMBER                  { tally.add(Number, t) }
    | t:(STRING | LONG_STRING)  { tally.add(Quoted, t) }
    | t:punctuation             { tally.add(Punctuation, t) }
    | t:OTHER                   { tally.add(Other, t) }
    ;

keyword -> &str
    = "and"
    | "break"
    | "do"
    | "else"
    | "elseif"
    | "end"
    | "false"
    | "for"
    | "function"
    | "goto"
    | "if"
    | "in"
    | "local"
    | "nil"
    | "not"
    | "or"
    | "repeat"
    | "return"
    | "then"
    | "true"
    | "until"
    | "while"
    ;

punctuation -> &str
    = "+"
    | "-"
    | "*"
    | "/"
    | "//"
    | "%"
    | "^"
    | "#"
    | "&"
    | "~"
    | "|"
    | "<<"
    | ">>"
    | "=="
    | "~="
    | "<="
    | ">="
    | "<"
    | ">"
    | "="
    | "("
    | ")"
    | "{"
    | "}"
    | "["
    | "]"
    | "::"
    | ";"
    | ":"
    | ","
    | "."
    | ".."
    | "..."
    ;

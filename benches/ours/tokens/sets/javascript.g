// JavaScript, with block comments between an opener and a closer.

%context tally: &mut Tally;

%skip r"( |\t|\r?\n)+";
%skip r"//.*";
%skip "/*" .. "*/";

%token NAME = r"[a-zA-Z_$][a-zA-Z0-9_$]*";
%token NUMBER = r"0x[0-9a-fA-F]+|\d+(\.\d+)?([eE][+-]?\d+)?";
%token STRING = r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#;
%token TEMPLATE = r"`([^`\\]|\\.)*`";
%token OTHER = r"." %priority -2;

pub text = token*;

token
    = t:keyword                 { tally.add(Keyword, t) }
    | t:NAME                    { tally.add(Name, t) }
    | t:NUMBER                  { tally.add(Number, t) }
    | t:(STRING | TEMPLATE)     { tally.add(Quoted, t) }
    | t:punctuation             { tally.add(Punctuation, t) }
    | t:OTHER                   { tally.add(Other, t) }
    ;

keyword -> &str
    = "break"
    | "case"
    | "catch"
    | "class"
    | "const"
    | "continue"
    | "default"
    | "delete"
    | "do"
    | "else"
    | "export"
    | "extends"
    | "false"
    | "finally"
    | "for"
    | "function"
    | "if"
    | "import"
    | "in"
    | "instanceof"
    | "let"
    | "new"
    | "null"
    | "return"
    | "super"
    | "switch"
    | "this"
    | "throw"
    | "true"
    | "try"
    | "typeof"
    | "var"
    | "void"
    | "while"
    | "yield"
    ;

punctuation -> &str
    = "("
    | ")"
    | "["
    | "]"
    | "{"
    | "}"
    | ";"
    | ","
    | "."
    | "..."
    | "<"
    | ">"
    | "<="
    | ">="
    | "=="
    | "!="
    | "==="
    | "!=="
    | "+"
    | "-"
    | "*"
    | "/"
    | "%"
    | "**"
    | "++"
    | "--"
    | "<<"
    | ">>"
    | ">>>"
    | "&"
    | "|"
    | "^"
    | "!"
    | "~"
    | "&&"
    | "||"
    | "??"
    | "?"
    | ":"
    | "="
    | "+="
    | "-="
    | "*="
    | "/="
    | "%="
    | "&="
    | "|="
    | "=>"
    ;

// Python, with triple quotes, Unicode names and line ends as tokens.

%context tally: &mut Tally;

%skip r"[ \t\f]+";
%skip r"#[^\n]*";
%skip r"\\\r?\n";

%token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
%token NUMBER = r"0[xXoObB][0-9a-fA-F_]+|([0-9][0-9_]*(\.[0-9_]*)?|\.[0-9][0-9_]*)([eE][+-]?[0-9]+)?[jJ]?";
%token STRING = r#"[rRbBuUfF]{0,2}("([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*')"#;
%token LONG_STRING = r#"[rRbBuUfF]{0,2}"""("{0,2}([^"\\]|\\(.|\n)))*""""#;
%token LONG_STRING_2 = r"[rRbBuUfF]{0,2}'''('{0,2}([^'\\]|\\(.|\n)))*'''";
%token NEWLINE = r"\r?\n";
%token OTHER = r"." %priority -2;

pub text = token*;

token
    = t:keyword                                 { tally.add(Keyword, t) }
    | t:NAME                                    { tally.add(Name, t) }
    | t:NUMBER                                  { tally.add(Number, t) }
    | t:(STRING | LONG_STRING | LONG_STRING_2)  { tally.add(Quoted, t) }
    | t:punctuation                             { tally.add(Punctuation, t) }
    | t:NEWLINE                                 { tally.add(LineEnd, t) }
    | t:OTHER                                   { tally.add(Other, t) }
    ;

keyword -> &str
    = "False"
    | "None"
    | "True"
    | "and"
    | "as"
    | "assert"
    | "async"
    | "await"
    | "break"
    | "class"
    | "continue"
    | "def"
    | "del"
    | "elif"
    | "else"
    | "except"
    | "finally"
    | "for"
    | "from"
    | "global"
    | "if"
    | "import"
    | "in"
    | "is"
    | "lambda"
    | "nonlocal"
    | "not"
    | "or"
    | "pass"
    | "raise"
    | "return"
    | "try"
    | "while"
    | "with"
    | "yield"
    ;

punctuation -> &str
    = "("
    | ")"
    | "["
    | "]"
    | "{"
    | "}"
    | ","
    | ":"
    | "."
    | ";"
    | "@"
    | "="
    | "->"
    | ":="
    | "+"
    | "-"
    | "*"
    | "**"
    | "/"
    | "//"
    | "%"
    | "<<"
    | ">>"
    | "&"
    | "|"
    | "^"
    | "~"
    | "<"
    | ">"
    | "<="
    | ">="
    | "=="
    | "!="
    | "+="
    | "-="
    | "*="
    | "/="
    | "//="
    | "%="
    | "&="
    | "|="
    | "^="
    | ">>="
    | "<<="
    | "**="
    ;

// C, with block comments as a pattern.

%context tally: &mut Tally;

%skip r"[ \t\r\n\f]+";
%skip r"//[^\n]*";
%skip r"/\*([^*]|\*+[^*/])*\*+/";

%token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
%token INTEGER = r"(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*";
%token FLOAT = r"([0-9]+\.[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?[fFlL]?";
%token STRING = r#"L?"([^"\\\n]|\\.)*""#;
%token CHARACTER = r"L?'([^'\\\n]|\\.)*'";
%token DIRECTIVE = r"#[ \t]*[a-z]+";
%token OTHER = r"." %priority -2;

pub text = token*;

token
    = t:keyword                 { tally.add(Keyword, t) }
    | t:NAME                    { tally.add(Name, t) }
    | t:(INTEGER | FLOAT)       { tally.add(Number, t) }
    | t:(STRING | CHARACTER)    { tally.add(Quoted, t) }
    | t:punctuation             { tally.add(Punctuation, t) }
    | t:DIRECTIVE               { tally.add(Text, t) }
    | t:OTHER                   { tally.add(Other, t) }
    ;

keyword -> &str
    = "auto"
    | "break"
    | "case"
    | "char"
    | "const"
    | "continue"
    | "default"
    | "do"
    | "double"
    | "else"
    | "enum"
    | "extern"
    | "float"
    | "for"
    | "goto"
    | "if"
    | "inline"
    | "int"
    | "long"
    | "register"
    | "return"
    | "short"
    | "signed"
    | "sizeof"
    | "static"
    | "struct"
    | "switch"
    | "typedef"
    | "union"
    | "unsigned"
    | "void"
    | "volatile"
    | "while"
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
    | "->"
    | "++"
    | "--"
    | "&"
    | "*"
    | "+"
    | "-"
    | "~"
    | "!"
    | "/"
    | "%"
    | "<<"
    | ">>"
    | "<"
    | ">"
    | "<="
    | ">="
    | "=="
    | "!="
    | "^"
    | "|"
    | "&&"
    | "||"
    | "?"
    | ":"
    | "="
    | "*="
    | "/="
    | "%="
    | "+="
    | "-="
    | "<<="
    | ">>="
    | "&="
    | "^="
    | "|="
    ;

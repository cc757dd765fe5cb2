%skip r"[ \t\r\n]+";
%skip r"--[^\n]*";
%token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
%token NUMBER = r"[0-9]+";
%token STRING = r#""([^"\\\n]|\\.)*"|'([^'\\\n]|\\.)*'"#;
%token OTHER = r"[^\w\s(){}\[\],;.:=+-]" %priority -1;

pub text = (NAME | NUMBER | STRING | OTHER | keyword | sign)*;

keyword
    = "end"
    | "if"
    | "local"
    | "then"
    | "else"
    | "function"
    | "return"
    | "for"
    | "do"
    | "nil"
    | "not"
    | "goto"
    ;

sign
    = "("
    | ")"
    | "{"
    | "}"
    | "["
    | "]"
    | ","
    | ";"
    | "."
    | ".."
    | ":"
    | "="
    | "=="
    | "~="
    | "+"
    | "-"
    ;

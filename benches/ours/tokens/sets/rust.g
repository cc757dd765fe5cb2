// Rust, with Unicode names, nested comments and raw strings.

%context tally: &mut Tally;

%skip r"\s+";
%skip r"//[^\n]*";
%skip "/*" .. "*/" %nested;

%token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
%token LIFETIME = r"'[\p{XID_Start}_]\p{XID_Continue}*";
%token NUMBER = r"[0-9][0-9a-zA-Z_]*(\.[0-9][0-9a-zA-Z_]*)?";
%token STRING = r#"b?"([^"\\]|\\(.|\n))*""#;
%token CHARACTER = r"b?'([^'\\\n]|\\[^\n][^'\n]*)'";
%token RAW_STRING = r##"b?r#*""## %finish raw_string;
%token OTHER = r"." %priority -2;

pub text = token*;

token
    = t:keyword                             { tally.add(Keyword, t) }
    | t:(NAME | LIFETIME)                   { tally.add(Name, t) }
    | t:NUMBER                              { tally.add(Number, t) }
    | t:(STRING | CHARACTER | RAW_STRING)   { tally.add(Quoted, t) }
    | t:punctuation                         { tally.add(Punctuation, t) }
    | t:OTHER                               { tally.add(Other, t) }
    ;

keyword -> &str
    = "as"
    | "async"
    | "await"
    | "break"
    | "const"
    | "continue"
    | "crate"
    | "dyn"
    | "else"
    | "enum"
    | "extern"
    | "false"
    | "fn"
    | "for"
    | "if"
    | "impl"
    | "in"
    | "let"
    | "loop"
    | "match"
    | "mod"
    | "move"
    | "mut"
    | "pub"
    | "ref"
    | "return"
    | "self"
    | "Self"
    | "static"
    | "struct"
    | "super"
    | "trait"
    | "true"
    | "type"
    | "unsafe"
    | "use"
    | "where"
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
    | ".."
    | "..."
    | "..="
    | "::"
    | ":"
    | "->"
    | "=>"
    | "#"
    | "$"
    | "?"
    | "@"
    | "~"
    | "="
    | "=="
    | "!="
    | "<"
    | ">"
    | "<="
    | ">="
    | "+"
    | "-"
    | "*"
    | "/"
    | "%"
    | "^"
    | "!"
    | "&"
    | "|"
    | "&&"
    | "||"
    | "<<"
    | ">>"
    | "+="
    | "-="
    | "*="
    | "/="
    | "%="
    | "^="
    | "&="
    | "|="
    | "<<="
    | ">>="
    ;

%code {
    fn raw_string(opener: &str, rest: &str) -> Option<usize> {
        let closer = format!("\"{}", opener.trim_matches(['b', 'r', '"']));
        rest.find(&closer).map(|at| at + closer.len())
    }
}

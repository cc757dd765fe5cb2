// As much of the lexer and of the rules as one grammar can hold.
%max_depth 50;
%skip r"\A#![^\n]*";
%skip r"[ \t\r\n]+";
%skip r"/\*([^*]|\*+[^*/])*\*+/";
%skip "{-" .. "-}" %nested;
%token NAME = r"\p{XID_Start}\p{XID_Continue}*";
%token NUM = r"[0-9]+(\.[0-9]+)?";
%token CHAR = r"'([^'\\\n]|\\[n'\\])*'";
%invalid "malformed number" = r"[0-9]+[a-z]+";
%token OPEN = "\"" %push string;
%token "{" %push main;
%token "}" %pop;

%mode string {
    %token TEXT = r#"[^"$]+"#;
    %token "${" %push main;
    %token CLOSE = "\"" %pop;
}

%soft "let";

%nonassoc "<" "..";
%left "*" "/";
%right "-";

pub top -> String = s:stat* at:@  { format!("{}{at:?}", s.join(";")) };

stat -> String
    = "let" n:NAME "=" e:expr ";"                       { format!("{n}={e}") }
    | "if"i c:expr a:stat b:("else" s:stat)? %greedy    { format!("{c}?{a}:{}", b.unwrap_or_default()) }
    | "{" s:stat* "}" at:@                              { format!("{}{at:?}", s.join(";")) }
    | "!" e:chain ";"
    | "#" text:error ";"                                { text.to_owned() }
    ;

chain -> String
    = e:expr "," rest:chain     { e + &rest }
    | expr
    ;

expr -> String
    = l:expr o:("<" | ".." | "*" | "/") r:expr      { format!("({l}{o}{r})") }
    | "-" e:expr at:@                               { format!("-{e}{at:?}") }
    | "[" e:sep_trailing<expr, ","> "]"             { format!("[{}]", e.join(",")) }
    | OPEN parts:(text | "${" e:expr "}")* CLOSE    { parts.concat() }
    | n:NUM                                         { n.parse::<u8>()?.to_string() }
    | t:(NAME | CHAR)                               { t.to_owned() }
    ;

text -> String = t:TEXT  { t.to_owned() };

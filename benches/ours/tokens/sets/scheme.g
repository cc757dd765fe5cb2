// Scheme, whose names take nearly any character.

%context tally: &mut Tally;

%skip r"\s+";
%skip r";[^\n]*";

%token SYMBOL = r#"[^\s()\[\]'`,";#][^\s()\[\]'`,";]*"# %priority -1;
%token NUMBER = r"-?[0-9]+(\.[0-9]+)?";
%token STRING = r#""([^"\\]|\\(.|\n))*""#;
%token CHARACTER = r"#\\.[a-z0-9]*";
%token HASH = r"#[a-z:!][^\s()]*";
%token OTHER = r"." %priority -2;

pub text = token*;

token
    = t:keyword                 { tally.add(Keyword, t) }
    | t:SYMBOL                  { tally.add(Name, t) }
    | t:NUMBER                  { tally.add(Number, t) }
    | t:(STRING | CHARACTER)    { tally.add(Quoted, t) }
    | t:punctuation             { tally.add(Punctuation, t) }
    | t:HASH                    { tally.add(Text, t) }
    | t:OTHER                   { tally.add(Other, t) }
    ;

keyword -> &str
    = "define"
    | "lambda"
    | "let"
    | "let*"
    | "if"
    | "cond"
    | "else"
    | "begin"
    | "quote"
    | "and"
    | "or"
    ;

punctuation -> &str = "(" | ")" | "[" | "]" | "'" | "`" | "," | ",@" | "#(" | "#'" | "#`" | "#,";

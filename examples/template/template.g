// Text with holes: `Dear {{ upper(name) }}`. A hole can hold a string, which can have holes of its own.

use crate::{Variables, filter, look_up};

%context variables: &Variables;
%error String;

%token TEXT "text" = r"[^{]+";
%token "{";
%token "{{" %push hole;
%skip "{#" .. "#}" %nested;

%mode hole {
    %skip r"\s+";
    %token NAME "a name" = r"[a-z_]+";
    %token "(" ")" "~";
    %token OPEN_QUOTE "a string" = "\"" %push string;
    %token "}}" %pop;
}

%mode string {
    %token CHARACTERS "text" = r#"[^{"]+"#;
    %token "{";
    %token "{{" %push hole;
    %token CLOSE_QUOTE = "\"" %pop;
}

/// Fills the holes of a template.
pub template -> String = pieces<TEXT>;

pieces<Text> -> String = pieces:piece<Text>*  { pieces.concat() };

piece<Text> -> String
    = text:(Text | "{")                 { text.to_owned() }
    | "{{" parts:sep1<value, "~"> "}}"  { parts.concat() }
    ;

value -> String
    = name:NAME                         { look_up(variables, name)? }
    | name:NAME "(" argument:value ")"  { filter(name, &argument)? }
    | OPEN_QUOTE text:pieces<CHARACTERS> CLOSE_QUOTE
    ;

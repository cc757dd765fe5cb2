%skip r"[ \t\r\n]+";
%token NUMBER = r"-?[0-9]+(\.[0-9]+)?";
%token STRING = r#""([^"\\\n]|\\.)*""#;

pub text = (NUMBER | STRING | "true" | "false" | "null" | "{" | "}" | "[" | "]" | ":" | ",")*;

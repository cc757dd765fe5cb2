%class ll1;
%token ID = r"[a-z]+";

pub stmt
    = ID "=" ID
    | "skip" // does nothing
    | ID "(" ")"
    ;

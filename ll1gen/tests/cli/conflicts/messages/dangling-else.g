%skip r"\s+";
%token NAME = r"[a-z]+";

/// A statement.
pub stmt
    = "if" NAME "then" stmt
    | "if" NAME "then" stmt "else" stmt
    | NAME ";"
    ;

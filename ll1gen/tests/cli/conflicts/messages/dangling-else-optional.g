%token NAME = r"[a-z]+";
pub stmt
    = "if" NAME "then" stmt ("else" stmt)?
    | NAME ";"
    ;
